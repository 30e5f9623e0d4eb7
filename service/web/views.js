// Which of the page's views is shown.

import { byId } from "./dom.js";

const VIEWS = ["welcome", "editor", "job", "jobs", "compare"];
const tabs = [...byId("tabs").children];
const listeners = new Map();

/** `work` is done each time that the view is shown. */
export const whenShown = (name, work) => listeners.set(name, work);

export function showView(name) {
  for (const view of VIEWS) byId(view).hidden = view !== name;
  for (const tab of tabs) tab.ariaCurrent = String(tab.value === (name === "welcome" ? "editor" : name));
  return listeners.get(name)?.();
}

/** On a narrow screen the form is below the views, so what a button brings up may be out of sight. */
export const scrollToViews = () => byId("tabs").getBoundingClientRect().top < 0 && window.scrollTo(0, 0);
