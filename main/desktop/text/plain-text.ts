const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]+/gu;

/** One line of at most `length` characters. The middle goes, as a name's end tells its type. */
export function oneLine(untrusted: string, length: number): string {
  const characters = Array.from(untrusted.replace(UNPRINTABLE, ' '));
  if (characters.length <= length) return characters.join('');
  const tail = Math.floor(length / 3);
  return [...characters.slice(0, length - tail - 1), '…', ...characters.slice(-tail)].join('');
}

/** A menu would take `&` for the mark of an access key. */
export function asMenuLabel(untrusted: string): string {
  return oneLine(untrusted, 40).replaceAll('&', '&&');
}

/** Linux shows notifications as markup or as text, and there is no escape that suits both. */
export function withoutMarkup(untrusted: string): string {
  return untrusted.replaceAll('<', '‹').replaceAll('>', '›');
}
