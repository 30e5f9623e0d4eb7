// The question "what if?": one setting, and the values to try for it.

import { answerTo, byId, numberFrom } from "./dom.js";

const [dialog, setting, values] = [byId("what-if"), byId("what-if-setting"), byId("what-if-values")];
const RANGE = /^(.+?)\s*(?:\bto\b|\.\.|(?<=[\d%])\s*[-–])\s*(.+?)(?:\s*(?:by|step|:)\s*(.+))?$/;
const example = () => setting.selectedOptions[0].dataset.example ?? "";

/** One value or range, in the form of the query `vary`. It is null if it cannot be read. */
function inQueryForm(text) {
  const isChange = example().includes("%") && (text.includes("%") || !["volume", "working_time"].includes(setting.value));
  const figures = (text.match(RANGE)?.slice(1).filter(Boolean) ?? [text]).map((each) => {
    const isShare = ["confidence", "success_rate"].includes(setting.value) && each.includes("%");
    return numberFrom((isChange || isShare ? each.replace("%", "") : each).replace("−", "-")) / (isShare ? 100 : 1);
  });
  const [first, last, step] = figures;
  if (figures.some(Number.isNaN) || last <= first || step <= 0) return null;
  return `${first}${figures.length > 1 ? `..${last}` : ""}${step ? `:${step}` : ""}${isChange ? "%" : ""}`;
}

const listed = () => values.value.split(/;|,\s+/).map((each) => each.trim()).filter(Boolean).map(inQueryForm);

values.oninput = () => {
  const advice = `Write it like ${example()}. Put semicolons between values, the lower end of a range first, and nothing between the thousands.`;
  values.setCustomValidity(listed().includes(null) ? advice : "");
};
setting.onchange = () => {
  values.parentElement.hidden = values.disabled = !example();
  Object.assign(values, { value: "", placeholder: example() }).oninput();
};
setting.onchange();

/** Resolves to the query that asks the service for the variations, or to null if the user went back. */
export async function askWhatIf(hasOwnVariations) {
  Object.assign(setting.querySelector("[value=own]"), { hidden: !hasOwnVariations, disabled: !hasOwnVariations });
  if ((await answerTo(dialog)) !== "compare") return null;
  return setting.value === "own" ? "" : `?${new URLSearchParams({ vary: `${setting.value}=${listed().join(",")}` })}`;
}
