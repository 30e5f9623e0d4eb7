// Cells on the clipboard, as spreadsheets put them there: tabs between cells, and quotes around a cell that holds one.

const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\r\n]|$)|([^\t\r\n]*))(\t|\r\n?|\n|$)/g;

export function fromClipboard(text) {
  const rows = [[]];
  for (const [, quoted, plain, ending] of text.replace(/\r?\n$/, "").matchAll(CELL)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain.trim());
    if (!ending) break;
    if (ending !== "\t") rows.push([]);
  }
  return rows;
}

/** Text that a spreadsheet would take for a formula gets an apostrophe in front. */
export function toClipboard(rows) {
  const asText = (text) => (/^\s*[=+\-@]/.test(text) && Number.isNaN(Number(text.replace(",", "."))) ? `'${text}` : text);
  const quoted = (text) => (/["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((cells) => cells.map(asText).map(quoted).join("\t")).join("\n");
}
