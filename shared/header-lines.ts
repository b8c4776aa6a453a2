const REQUEST_LINE = /^[A-Z]+ \S+ HTTP\/[\d.]+$/;

/** Splits `Name: value`. The name of an HTTP/2 pseudo-header starts with a colon of its own. */
export function splitHeaderLine(line: string): [name: string, value: string] | undefined {
  const [, name, value] = /^\s*(:?[^\s:]+)\s*:(.*)$/s.exec(line) ?? [];
  return name === undefined || value === undefined ? undefined : [name, value.trim()];
}

export interface HeaderLine {
  /** Counted from 1. */
  number: number;
  text: string;
  /** Undefined if the line is no header. */
  header: [name: string, value: string] | undefined;
}

/** Reads headers that were typed, or copied from a browser's developer tools. */
export function readHeaderLines(block: string): HeaderLine[] {
  const lines = block
    .split('\n')
    .map((text, index) => ({ number: index + 1, text: text.trim() }))
    .filter(({ text }) => text !== '' && !REQUEST_LINE.test(text));
  // Chromium's table of headers is copied with each name and each value on a line of its own.
  const isTable = lines.length % 2 === 0 && /^:[a-z]+:?$/.test(lines[0]?.text ?? '');
  return lines.flatMap(({ number, text }, index) => {
    if (isTable && index % 2 === 1) return [];
    const whole = isTable ? `${text.replace(/:$/, '')}: ${lines[index + 1]?.text}` : text;
    return { number, text, header: splitHeaderLine(whole) };
  });
}
