import type { Cell } from '../analysis/table';

/** Text that a spreadsheet would run as a formula is led by an apostrophe. Numbers stay numbers. */
function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') {
    return Number.isNaN(cell) ? '' : String(cell ?? '');
  }
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text;
}

/** With a byte-order mark, without which Excel misreads every letter outside ASCII. */
export const toCsv = (rows: ReadonlyArray<readonly Cell[]>): string =>
  `\uFEFF${rows.map((row) => row.map(csvCell).join(',')).join('\r\n')}\r\n`;

/** Saves text as a file, named from parts such as an account and a cycle. */
export function download(nameParts: string[], type: 'csv' | 'json', text: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: type === 'csv' ? 'text/csv' : 'application/json' }));
  link.download = `${nameParts.join('-').replace(/[^\p{L}\p{N}_]+/gu, '-')}.${type}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
