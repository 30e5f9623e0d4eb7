// Building the page. Strings only ever become text nodes, so a name can never become markup.

export const byId = (id) => document.getElementById(id);

export function el(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter((child) => child !== null && child !== undefined && child !== false));
  return element;
}

const MANY_ROWS = 40;
const LARGE = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });

export const number = (value) => (Math.abs(value) >= 100 ? LARGE : SMALL).format(value);
export const count = (howMany, noun) => `${number(howMany)} ${noun}${howMany === 1 ? "" : "s"}`;
/** It says 100% or 0% only of what is certain. */
export const chance = (value) => (value > 0.999 && value < 1 ? ">99.9%" : value > 0 && value < 0.001 ? "<0.1%" : percent(value));
export const words = (name) => name.replaceAll("_", " ");
export const percent = (share) => `${number(Math.round(1000 * share) / 10)}%`;
/** A change, as in "+3". It is empty for none. */
export const signed = (change) => (Math.abs(change) < 1e-9 ? "" : `${change > 0 ? "+" : "−"}${number(Math.abs(change))}`);
const TITLES = new Map([["cycle_time", "Cycle time needed"], ["pace", "Cycle time allowed"]]);
export const heading = (name) => (name === "exposure" ? "Hazard exposure" : name[0].toUpperCase() + words(name).slice(1));
export const EXPOSURE_IN_WORDS = "The hazard exposure is each task’s urgency times the stations that the product passes before it, added up. It is 0 if all urgent tasks are at the first station.";
export const PURPOSES = new Map([["non_destructive", "reuse"], ["destructive", "recycle"], ["disposal", "disposal"], ["work", "work"]]);
/** An action that is named for its kind is called by its purpose. */
export const actionName = (name) => PURPOSES.get(name) ?? name;
/** As in "unit → lid, base". */
export const splitInWords = ({ splits, yields }) => (yields?.length ? `${splits ?? ""} → ${yields.join(", ")}`.trim() : String(splits ?? ""));

/** Drops the columns with these headings if they are empty, as [headings, rows]. */
export function withoutEmpty(optional, headings, rows) {
  const isKept = headings.map((text, column) => !optional.includes(text) || rows.some((row) => row[column]));
  const kept = (cells) => cells.filter((_, column) => isKept[column]);
  return [kept(headings), rows.map(kept)];
}

/** As in "Idle time (s)". `units` are the labels of a request or a result, if it has any. */
export function withUnit(text, dimension, units) {
  const { time, mass, currency, period } = units ?? {};
  const perPeriod = (amount) => (period ? (amount ? `${amount}/${period}` : `per ${period}`) : amount);
  const labels = {
    time,
    mass,
    time_squared: time && `${time}²`,
    money_per_period: perPeriod(currency),
    mass_per_period: perPeriod(mass),
    pieces_per_period: period && perPeriod("parts"),
    products_per_period: period && perPeriod("products"),
    money: currency,
  };
  return labels[dimension] ? `${text} (${labels[dimension]})` : text;
}

/** The same for a figure that the user gives. Money always says what it is per, even where no unit is known. */
export function withInputUnit(text, dimension, units) {
  const { time, mass = "unit of weight", currency = "", period = "period" } = units ?? {};
  const per = {
    price: `${currency} per piece or ${mass}`,
    money_per_piece: `${currency} per piece`,
    money_per_period: `${currency} per ${period}`,
    pieces_per_period: `pieces per ${period}`,
    products_per_period: `products per ${period}`,
    time_per_period: `${time ?? ""} per ${period}`,
  }[dimension];
  return per ? `${text} (${per.trim()})` : withUnit(text, dimension, units);
}

const DIMENSIONS = [
  [/(time|load|work|pace)$/, "time"],
  [/^profit_per_product$/, "money"],
  [/^(volume|capacity)$/, "products_per_period"],
  [/profit|revenue|cost$/, "money_per_period"],
  [/^imbalance$/, "time_squared"],
  [/^recycled$/, "mass_per_period"],
  [/^reused$/, "pieces_per_period"],
];

/** The same for a figure of a result, by its name. */
export function headingWithUnit(name, units, text = TITLES.get(name) ?? heading(name)) {
  return withUnit(text, DIMENSIONS.find(([pattern]) => pattern.test(name))?.[1], units);
}

/** Shows a dialog, and resolves to the value of the button that closed it. */
export function answerTo(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue)));
}

/** Warnings, in one box that stands out. */
export const notices = (title, texts) => texts.length > 0 && el("div", { className: "notice" }, el("strong", {}, title), el("ul", {}, texts.map((text) => el("li", {}, text))));

/**
 * The number in a field or cell: undefined if it is empty, and NaN if it cannot be told. Fields are of the type text, since a
 * browser's number field can drop the comma of 12,5 without a word.
 */
export function numberFrom(typed) {
  const text = typed.trim();
  if (!text) return undefined;
  const hasDecimalComma = /^[-+]?(0,\d+|\d+,(\d{1,2}|\d{4,}))$/.test(text);
  const plain = hasDecimalComma ? text.replace(",", ".") : text;
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(plain) ? Number(plain) : NaN;
}

const isFigure = (value) => typeof value === "number" || /^[+−][\d,.]+$/.test(value);

/** Cells are text, numbers or elements. Columns of numbers are set to the right. */
export function table(caption, headings, rows) {
  const style = headings.map((_, column) => (rows.some((row) => isFigure(row[column])) ? "figure" : ""));
  const cell = (value, column) => el("td", { className: style[column] }, typeof value === "number" ? number(value) : value);
  const header = headings.map((text, column) => el("th", { scope: "col", className: style[column] }, text));
  const body = el("tbody");
  for (const row of rows) body.append(el("tr", {}, row.map(cell)));
  const grid = el("table", { ariaLabel: caption }, el("thead", {}, el("tr", {}, header)), body);
  return el("div", { className: rows.length > MANY_ROWS ? "scroll long" : "scroll", tabIndex: 0, role: "region", ariaLabel: caption }, grid);
}

/** Replaces the children. If the keyboard was on one of them, it moves to the one that takes its place. */
export function fill(parent, ...children) {
  const stops = () => [...parent.querySelectorAll("a, button, input, select, [tabindex]")];
  const focused = stops().indexOf(document.activeElement);
  const scrolled = [...parent.querySelectorAll(".scroll")].map((box) => box.scrollTop);
  parent.replaceChildren(...children.flat().filter(Boolean));
  parent.querySelectorAll(".scroll").forEach((box, index) => (box.scrollTop = scrolled[index] ?? 0));
  stops()[focused]?.focus({ preventScroll: true });
}
