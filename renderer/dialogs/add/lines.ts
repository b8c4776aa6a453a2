export interface Line {
  /** From 1, counting the blank lines too, as an editor does. */
  number: number;
  text: string;
}

export function filledLines(text: string): Line[] {
  return text
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter((line) => line.text !== '');
}
