// Works out the working time, in the unit of the task times, from the hours.

import { byId, number, numberFrom } from "./dom.js";

const PER_HOUR = { s: 3600, min: 60, h: 1 };
const box = byId("calculator");
const field = (name) => box.querySelector(`[name=${name}]`);

function workingTime() {
  const [hours, uptime = 100] = ["hours", "uptime"].map((name) => numberFrom(field(name).value));
  if (!(hours > 0 && uptime > 0 && uptime <= 100)) return null;
  return Number(((PER_HOUR[field("unit").value] * hours * uptime) / 100).toPrecision(12));
}

box.oninput = () => {
  const time = workingTime();
  const advice = field("hours").value ? "Write plain numbers, like 7.5 and 90" : "Fill in the figures above";
  Object.assign(field("use"), { disabled: !time, textContent: time ? `Use ${number(time)} ${field("unit").value}` : advice });
};
box.ontoggle = () => {
  if (Object.hasOwn(PER_HOUR, byId("time-unit").value)) field("unit").value = byId("time-unit").value;
  box.oninput();
};
field("use").onclick = () => {
  byId("time-unit").value ||= field("unit").value;
  const target = Object.assign(byId("working-time"), { value: workingTime() });
  target.dispatchEvent(new Event("change", { bubbles: true }));
  target.focus();
  box.open = false;
};
