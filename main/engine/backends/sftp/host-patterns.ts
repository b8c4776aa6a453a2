/** With `*` and `?` as the only wildcards. */
export function wildcardToRegExp(pattern: string, flags = ''): RegExp {
  const source = pattern
    .replace(/[^\w*?]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  return new RegExp(`^${source}$`, flags);
}

/** As in ssh_config(5), "PATTERNS": one must match, and none that starts with `!` may. */
export function matchesPatterns(patterns: string[], name: string): boolean {
  const matching = patterns.filter((pattern) =>
    wildcardToRegExp(pattern.replace(/^!/, ''), 'i').test(name),
  );
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}
