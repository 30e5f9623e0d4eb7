// Works out the cycle time from the volume and the working hours.

import { byId, number, numberFrom } from "./dom.js";
import { unitOfTime } from "./form.js";

const PER_HOUR = { s: 3600, min: 60, h: 1 };
const box = byId("calculator");
const field = (name) => box.querySelector(`[name=${name}]`);

/** It is rounded down, so that the line keeps up. */
function cycleTime() {
  const [volume, hours, uptime = 100] = ["volume", "hours", "uptime"].map((name) => numberFrom(field(name).value));
  const exact = (PER_HOUR[field("unit").value] * hours * uptime) / 100 / volume;
  if (!(volume > 0 && hours > 0 && uptime > 0 && uptime <= 100)) return null;
  const step = 10 ** Math.min(0, Math.floor(Math.log10(exact)) - 3);
  return Number((Math.floor(exact / step + 1e-9) * step).toPrecision(12));
}

box.oninput = () => {
  const [time, isFilledIn] = [cycleTime(), field("volume").value && field("hours").value];
  field("use").disabled = !time;
  field("use").textContent = time ? `Use ${number(time)} ${field("unit").value}` : isFilledIn ? "Write plain numbers, like 4000, 7.5 and 90" : "Fill in the figures above";
};
box.ontoggle = () => {
  if (Object.hasOwn(PER_HOUR, unitOfTime())) field("unit").value = unitOfTime();
  box.oninput();
};
field("use").onclick = () => {
  Object.assign(byId("cycle-time"), { value: cycleTime() }).focus();
  box.open = false;
};
