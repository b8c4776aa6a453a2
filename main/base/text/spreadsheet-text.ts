/** What a spreadsheet would read as a formula, a number, a date or a truth value. */
const NOT_TEXT = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n]|[\d\s.,:/%e+-]+$|(?:true|false)$)/i;

/** An apostrophe in front keeps a cell as text. Text that starts with one gets another. */
export function guarded(text: string): string {
  return NOT_TEXT.test(text.replace(/^'+/, '')) ? `'${text}` : text;
}

export function unguarded(cell: string): string {
  return cell.startsWith("'") && NOT_TEXT.test(cell.replace(/^'+/, '')) ? cell.slice(1) : cell;
}
