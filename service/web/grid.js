// A table that is edited like a spreadsheet. The rows are ours, and Tabulator only shows them, so any change can be undone.

import { TabulatorFull as Tabulator } from "./tabulator/js/tabulator_esm.min.js";
import { el } from "./dom.js";
import { fromClipboard, toClipboard } from "./spreadsheet_text.js";

const MOST_UNDO_STEPS = 200;
const ROW_HEIGHT = 28;
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }; // rows down, and columns to the right
let lastKey = 0;

/** A row is an object of texts by field, with a `key` of its own. It is never changed in place. */
export const newRow = (cells = {}) => ({ ...cells, key: ++lastKey });

export class Grid {
  rows = [];
  #columns = [];
  #faults = new Map(); // by "key field"
  #undone = [];
  #earlier = [];
  #firstLetter = null; // of an edit that began by typing
  #keepsTab = false; // from a click or an edit until Escape, so that the keyboard can also pass through the table
  #rowBegunAt = null; // the field from which Tab set out, and to which Enter returns
  #work; // Tabulator takes changes one after another

  /** A column is { field, title, width, isFigure }. `onChange` is called after each edit, and `without` deletes the rows with some keys. */
  constructor(element, name, mostRowsShown, onChange, without = (rows, keys) => rows.filter((row) => !keys.has(row.key))) {
    Object.assign(this, { element, name, onChange, mostRowsShown, without });
    this.table = new Tabulator(element, {
      index: "key",
      height: this.#height,
      rowHeight: ROW_HEIGHT,
      nestedFieldSeparator: false,
      selectableRange: 1,
      selectableRangeAutoFocus: false,
      editTriggerEvent: "dblclick",
      keybindings: { navNext: false, navPrev: false }, // Tab is handled here
      columnDefaults: { headerSort: false },
      columns: [{ field: "id" }],
    });
    this.#work = new Promise((resolve) => this.table.on("tableBuilt", resolve)).then(() => this.#mendRoles());
    this.table.on("cellEdited", (cell) => this.#write([[cell.getData().key, cell.getField(), cell.getValue()]]));
    element.addEventListener("keydown", (event) => this.#onKey(event));
    element.addEventListener("pointerdown", () => ([this.#keepsTab, this.#rowBegunAt] = [true, null]));
    document.addEventListener("focusin", ({ target }) => (this.#keepsTab &&= element.contains(target)));
    for (const type of ["copy", "cut", "paste"]) document.addEventListener(type, (event) => this.#hasFocus && this.#onClipboard(event));
  }

  get canUndo() {
    return this.#earlier.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  setColumns(columns) {
    if (columns.map((column) => column.title).join() === this.#columns.map((column) => column.title).join()) return;
    this.#columns = columns;
    const definitions = columns.map(({ field, title, width, isFigure }) => ({
      field,
      width,
      title: el("span", {}, title).innerHTML, // Tabulator takes a title for markup, and ours holds the user's units
      headerWordWrap: true,
      hozAlign: isFigure ? "right" : "left",
      formatter: (cell) => this.#drawCell(cell),
      editor: (...given) => this.#editor(title, ...given),
    }));
    this.#queue(() => this.table.setColumns(definitions));
  }

  /** Takes other rows, as one step that can be undone. */
  replace(rows) {
    if (this.rows.length) this.#earlier = [...this.#earlier.slice(-MOST_UNDO_STEPS), this.rows];
    this.#undone = [];
    this.#show(rows.length ? rows : [newRow()]);
  }

  /** Takes the rows of another product. */
  load(rows) {
    this.rows = [];
    this.#earlier = [];
    this.replace(rows);
  }

  undo() {
    this.#step(this.#earlier, this.#undone);
  }

  redo() {
    this.#step(this.#undone, this.#earlier);
  }

  addRow() {
    const row = newRow();
    const below = this.rows.findIndex((each) => each.key === this.#selection.keys.at(-1)) + 1;
    this.replace(this.rows.toSpliced(below || this.rows.length, 0, row));
    this.search("");
    this.onChange();
    this.goTo(row.key, this.#columns[0].field);
  }

  removeRows() {
    const keys = new Set(this.#selection.keys);
    const next = this.rows.findLast((row, index) => !keys.has(row.key) && index <= this.rows.findIndex((each) => keys.has(each.key)));
    this.replace(this.without(this.rows, keys));
    this.onChange();
    this.goTo((next ?? this.rows[0]).key, this.#columns[0].field);
  }

  search(text) {
    const wanted = text.trim().toLowerCase();
    const holdsIt = (row) => this.#columns.some(({ field }) => row[field]?.toLowerCase().includes(wanted));
    const ids = new Set(wanted ? this.rows.filter((row) => row.id && holdsIt(row)).map((row) => row.id) : []);
    const matches = (row) => ids.has(row.id) || holdsIt(row); // the rows of one task are shown together
    if (wanted !== (this.searched ?? "")) this.#queue(() => (wanted ? this.table.setFilter(matches) : this.table.clearFilter()));
    this.searched = wanted;
  }

  /** Each fault is { key, field, detail }. */
  markFaults(faults) {
    const marked = [...this.#faults.keys()];
    this.#faults = new Map(faults.map(({ key, field, detail }) => [`${key} ${field}`, detail]));
    const keys = new Set([...marked, ...this.#faults.keys()].map((place) => parseInt(place)));
    const redraw = (cell) => this.#markCell(cell);
    this.#queue(() => this.table.getRows().forEach((row) => keys.has(row.getIndex()) && row.getCells().forEach(redraw)));
  }

  goTo(key, field) {
    this.#queue(async () => {
      const row = this.table.getRows("active").find((each) => each.getIndex() === key);
      if (!row) return;
      if (!this.table.getRows("visible").slice(1, -1).includes(row)) await row.scrollTo("center", false).catch(() => {});
      this.#select(row.getCell(field) || row.getCells()[0]);
    });
  }

  /** A table that was filled while it was hidden has no size yet. */
  redraw() {
    this.#queue(() => this.table.redraw(true));
  }

  /** At once, since the next key may follow quickly. Tabulator's `addRange` takes effect only later. */
  #select(cell) {
    this.table.getRanges()[0].setBounds(cell, cell);
    cell.getElement().scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#holder.focus({ preventScroll: true });
  }

  #queue(change) {
    this.#work = this.#work.then(change).catch(reportError);
  }

  get #height() {
    return 64 + ROW_HEIGHT * Math.min(this.mostRowsShown, Math.max(2, this.rows.length));
  }

  get #holder() {
    return this.element.querySelector(".tabulator-tableholder");
  }

  get #hasFocus() {
    return this.element.contains(document.activeElement) && document.activeElement.tagName !== "INPUT";
  }

  /** The keys and the fields of the selected cells. */
  get #selection() {
    const [range] = this.table.getRanges();
    return { keys: range.getRows().map((row) => row.getIndex()), fields: range.getColumns().map((column) => column.getField()) };
  }

  #step(from, to) {
    if (!from.length) return;
    to.push(this.rows);
    this.#show(from.pop());
    this.onChange();
  }

  #show(rows) {
    const [before, height] = [this.rows, this.#height];
    this.rows = rows;
    const hasSameKeys = rows.length === before.length && rows.every((row, index) => row.key === before[index].key);
    const changed = hasSameKeys ? rows.flatMap((row, index) => (row === before[index] ? [] : [{ ...blank(before[index]), ...row }])) : [];
    if (height !== this.#height || !before.length) this.#queue(() => this.table.setHeight(this.#height));
    if (!hasSameKeys) this.#queue(() => this.table.replaceData(rows.map((row) => ({ ...row }))));
    else if (changed.length) this.#queue(() => this.table.updateData(changed));
  }

  /** Each change is [key, field, text]. `added` are new rows for the end. */
  #write(changes, added = []) {
    const byKey = Map.groupBy(changes, ([key]) => key);
    const written = (row) => ({ ...row, ...Object.fromEntries(byKey.get(row.key).map(([, field, text]) => [field, text])) });
    this.replace([...this.rows, ...added].map((row) => (byKey.has(row.key) ? written(row) : row)));
    this.onChange();
  }

  #drawCell(cell) {
    this.#markCell(cell);
    return el("span", {}, cell.getValue() ?? "");
  }

  #markCell(cell) {
    const fault = this.#faults.get(`${cell.getData().key} ${cell.getField()}`);
    cell.getElement().classList.toggle("fault", Boolean(fault));
    Object.assign(cell.getElement(), { title: fault ?? "", tabIndex: -1 });
  }

  #editor(title, cell, onRendered, success, cancel) {
    const input = el("input", { ariaLabel: title, value: this.#firstLetter ?? cell.getValue() ?? "" });
    const commit = () => (input.value === (cell.getValue() ?? "") ? cancel() : success(input.value));
    const movingKeys = ["Enter", "Tab", ...(this.#firstLetter === null ? [] : Object.keys(ARROWS))];
    [this.#firstLetter, this.#keepsTab] = [null, true];
    onRendered(() => input.focus({ preventScroll: true }));
    input.onblur = commit;
    input.onkeydown = (event) => {
      event.stopPropagation();
      if (![...movingKeys, "Escape"].includes(event.key)) return;
      event.preventDefault();
      input.onblur = null;
      if (event.key === "Escape") return cancel();
      commit();
      this.#moveOn(cell, event);
    };
    return input;
  }

  /** As in a spreadsheet. Enter on the last row adds a row. */
  #moveOn(cell, { key, shiftKey }) {
    const [down, right] = { ...ARROWS, Enter: [1, 0], Tab: [0, shiftKey ? -1 : 1] }[key];
    const [row, fields] = [cell.getRow(), this.#columns.map((column) => column.field)];
    const field = (key === "Enter" && this.#rowBegunAt) || (fields[fields.indexOf(cell.getField()) + right] ?? cell.getField());
    const next = down ? row[down > 0 ? "getNextRow" : "getPrevRow"]() : row;
    this.#rowBegunAt = key === "Tab" ? (this.#rowBegunAt ?? cell.getField()) : null;
    if (next || key !== "Enter" || this.searched) return this.#select((next || row).getCell(field));
    this.#show([...this.rows, newRow()]);
    this.goTo(this.rows.at(-1).key, field);
  }

  #onKey(event) {
    const { keys, fields } = this.#selection;
    const chosen = () => this.table.getRow(keys[0]).getCell(fields[0]);
    if (event.key === "Escape") this.#keepsTab = false;
    if (Object.hasOwn(ARROWS, event.key)) this.#rowBegunAt = null;
    const hasCommandKey = (event.ctrlKey && !event.altKey) || event.metaKey;
    if (hasCommandKey && ["z", "y"].includes(event.key.toLowerCase())) {
      this[event.key === "z" && !event.shiftKey ? "undo" : "redo"]();
    } else if (keys.length && event.key === "Tab" && this.#keepsTab) {
      this.#moveOn(chosen(), event);
    } else if (["Delete", "Backspace"].includes(event.key)) {
      this.#write(keys.flatMap((key) => fields.map((field) => [key, field, ""])));
    } else if (keys.length && (event.key === "F2" || (event.key.length === 1 && !hasCommandKey))) {
      this.#firstLetter = event.key === "F2" ? null : event.key;
      chosen().edit();
    } else return;
    event.preventDefault();
  }

  #onClipboard(event) {
    const { keys, fields } = this.#selection;
    event.preventDefault();
    if (event.type === "paste") return this.#paste(fromClipboard(event.clipboardData.getData("text/plain")), keys, fields);
    const rows = new Map(this.rows.map((row) => [row.key, row]));
    event.clipboardData.setData("text/plain", toClipboard(keys.map((key) => fields.map((field) => rows.get(key)[field] ?? ""))));
    if (event.type === "cut") this.#write(keys.flatMap((key) => fields.map((field) => [key, field, ""])));
  }

  /** One cell fills the selection. A block starts at its corner, and adds the rows that it needs. */
  #paste(block, keys, fields) {
    if (block.length === 1 && block[0].length === 1) return this.#write(keys.flatMap((key) => fields.map((field) => [key, field, block[0][0]])));
    const shown = this.table.getRows("active").map((row) => row.getIndex());
    const below = shown.slice(Math.max(0, shown.indexOf(keys[0])));
    const beside = this.#columns.map((column) => column.field).slice(Math.max(0, this.#columns.findIndex((column) => column.field === fields[0])));
    const widest = block.reduce((most, cells) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
    if (widest > beside.length) return this.onChange(`Nothing was pasted: there are ${widest} columns to paste, and only ${beside.length} from the chosen cell on.`);
    const isHeading = (text, index) => [beside[index], this.#columns.find(({ field }) => field === beside[index])?.title.toLowerCase()].includes(text.toLowerCase());
    if (block.length > 1 && block[0].filter(isHeading).length > widest / 2) block.shift();
    if (this.searched && block.length > below.length) return this.onChange("Nothing was pasted: the search shows too few rows. Empty it first.");
    const added = block.slice(below.length).map(() => newRow());
    const targets = [...below, ...added.map((row) => row.key)];
    this.#write(block.flatMap((cells, index) => cells.slice(0, widest).map((text, column) => [targets[index], beside[column], text])), added);
  }

  /** Tabulator nests its row groups, and puts a scrolling box between them and the grid. Screen readers need neither. */
  #mendRoles() {
    this.element.ariaLabel = this.name;
    for (const part of this.element.querySelectorAll(".tabulator-header-contents, .tabulator-table")) part.removeAttribute("role");
    this.element.querySelector(".tabulator-header").removeAttribute("tabindex");
    this.#holder.role = "rowgroup";
  }
}

const blank = (row) => Object.fromEntries(Object.keys(row).map((field) => [field, ""]));
