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

export function withLines(text: string, lines: string[]): string {
  return [text.trimEnd(), ...lines].filter(Boolean).join('\n');
}

/** The name at the end of a path or a link. */
export function lastPartOf(pathOrLink: string): string {
  const url = pathOrLink.includes('://') ? URL.parse(pathOrLink) : null;
  if (!url) return pathOrLink.split(/[/\\]/).findLast(Boolean) ?? '';
  const name = url.pathname.split('/').findLast(Boolean) ?? url.host;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
