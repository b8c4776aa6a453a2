// Controls can drive a terminal, and direction marks can disguise a name's extension.
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Names and messages come from servers, so all text passes through here on its way out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '\ufffd');
}

/** Loses nothing: `JSON.stringify` escapes only some of these characters, and this the rest. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value, withoutTemplates).replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Catalogue keys may change between releases, so scripts get only the code and the English text. */
function withoutTemplates(key: string, value: unknown): unknown {
  return key === 'template' ? undefined : value;
}
