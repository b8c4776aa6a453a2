function wordsOf(text: string, tidy: (word: string) => string): string[] {
  const words = text.toLowerCase().split(/[\s,;]+/);
  return [...new Set(words.map(tidy).filter(Boolean))];
}

/** Takes `zip`, `.zip` and `*.zip` alike. */
export function extensionsIn(text: string): string[] {
  return wordsOf(text, (word) => word.replace(/^[*.]+/, ''));
}

/** Takes a name, `*.name` or a whole link. What is none of these is left for the engine to refuse. */
export function hostsIn(text: string): string[] {
  return wordsOf(text, (word) => {
    const bare = word.replace(/^[*.]+/, '');
    return URL.parse(bare.includes('://') ? bare : `http://${bare}`)?.hostname ?? bare;
  });
}
