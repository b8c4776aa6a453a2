const ENTITIES: Record<string, string> = {
  amp: '&',
  quot: '"',
  apos: "'",
  lt: '<',
  gt: '>',
  nbsp: ' ',
};

function decodeEntity(whole: string, name: string): string {
  if (!name.startsWith('#')) return ENTITIES[name] ?? whole;
  const code = Number(`0${name.slice(1)}`);
  return code > 0x1f && code <= 0x10ffff ? String.fromCodePoint(code) : whole;
}

/** `[url=LINK]label[/url]` and `[img]LINK[/img]` become `<LINK>`. Other tags become spaces. */
function withoutBbcode(line: string): string {
  if (!/\[\/[a-z]+\]|\[url=/i.test(line)) return line;
  return line
    .replace(/\[url=["']?((?:[^[\]"]|\[[^[\]]*\])+?)["']?\](?:[^[]*\[\/url\])?/gi, ' <$1> ')
    .replace(/\[(?:url|img)\]/gi, ' <')
    .replace(/\[\/(?:url|img)\]/gi, '> ')
    .replace(/\[\/[a-z]+\]|\[(?:[bius*]|code|quote|list|color|size|spoiler)(?:=[^[\]]*)?\]/gi, ' ');
}

/**
 * Undoes the escapes of HTML, Markdown and JSON in a line of prose. It drops the labels of links,
 * since a label often shows a shortened form of its link.
 */
export function withoutMarkup(line: string): string {
  return withoutBbcode(line)
    .replace(/(<a\s[^<>]*href[^<>]*>)[^<]*/gi, '$1')
    .replace(/\[[^[\]]*\](?=\(<?(?:[a-z\d]+:\/\/|www\.))/gi, ' ')
    .replace(/(<[a-z\d]+:\/\/[^\s<>|]*)\|[^<>]*>/gi, '$1>')
    .replace(/&(#\d{1,7}|#x[\da-f]{1,6}|amp|quot|apos|lt|gt|nbsp);/g, decodeEntity)
    .replace(/\\u0026/g, '&')
    .replace(/\\([/_*()[\]~&#"])/g, '$1');
}
