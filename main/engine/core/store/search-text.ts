const NOT_ASCII = /[^\x20-\x7e]/;

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

/** The form in which text is compared, so that "resume" finds "Résumé". */
export function foldForSearch(text: string): string {
  const plain = isAscii(text) ? text : text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  return plain.toLowerCase();
}

export function searchWords(search = ''): string[] {
  return [...new Set(foldForSearch(search).split(/\s+/).filter(Boolean))];
}
