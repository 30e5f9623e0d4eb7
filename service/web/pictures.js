// Pictures come from the API, which draws the report's too. Each box asks for one at a time.

import { call } from "./api.js";
import { el } from "./dom.js";

const boxes = new Map();

/** `version` changes whenever the picture would. Without a path, the picture is hidden. */
export function showPicture(name, path, version) {
  const element = document.querySelector(`[data-picture=${name}]`);
  const box = boxes.get(name) ?? boxes.set(name, {}).get(name);
  const frame = element.closest("#line section, #line details") ?? element;
  frame.hidden = !path;
  frame.ontoggle = showPicture.bind(null, name, path, version);
  if (frame.open === false) path = null; // it is fetched once it is opened
  if (path?.split("?")[0] !== box.path?.split("?")[0]) element.replaceChildren();
  Object.assign(box, { path, wanted: path && `${path} ${version}` });
  if (!path) box.shown = null;
  if (!box.isBusy) catchUp(box, element);
}

async function catchUp(box, element) {
  box.isBusy = true;
  while (box.wanted && box.wanted !== box.shown) {
    const { path, wanted } = box;
    element.ariaBusy = "true";
    const picture = await fetchPicture(path).catch((problem) => {
      const retry = () => {
        box.shown = null;
        if (!box.isBusy) catchUp(box, element);
      };
      return el("p", { className: "quiet" }, `${problem.message} `, el("button", { className: "link", onclick: retry }, "Try again"));
    });
    if (path === box.path) {
      element.replaceChildren(picture);
      box.shown = wanted;
    }
  }
  element.ariaBusy = "false";
  box.isBusy = false;
}

async function fetchPicture(path) {
  const text = await (await call(path)).text();
  return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
}
