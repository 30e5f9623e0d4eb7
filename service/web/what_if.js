// The question "what if?": one setting, and the values to try for it.

import { byId } from "./dom.js";

const [dialog, setting, values] = [byId("what-if"), byId("what-if-setting"), byId("what-if-values")];

setting.onchange = () => {
  const { example } = setting.selectedOptions[0].dataset;
  values.parentElement.hidden = values.disabled = !example;
  Object.assign(values, { value: "", placeholder: example ?? "" });
};
setting.onchange();

/** Resolves to the query that asks the service for the variations, or to null if the user went back. */
export function askWhatIf(hasOwnVariations) {
  Object.assign(setting.querySelector("[value=own]"), { hidden: !hasOwnVariations, disabled: !hasOwnVariations });
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      // A comma with a space after it parts values, and one between digits is a decimal comma.
      const listed = values.value.replaceAll(/\s+to\s+/g, "..").replaceAll(/\s*(by|step)\s*/g, ":").split(/;|,\s+/);
      const asked = `${setting.value}=${listed.map((each) => each.replaceAll(/(\d),(\d{1,2})(?![\d,])/g, "$1.$2").replaceAll(/\s/g, "")).join(",")}`;
      resolve(dialog.returnValue !== "compare" ? null : setting.value === "own" ? "" : `?${new URLSearchParams({ vary: asked })}`);
    };
  });
}
