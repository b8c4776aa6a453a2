/** `[001-120]`, `[a-z]`, `[0-100:10]` or `{a,b}`. */
export const PATTERN_PART =
  /\[(?:(\d{1,15})-(\d{1,15})|([a-z])-([a-z]))(?::([1-9]\d{0,8}))?\]|\{([\w.-]*(?:,[\w.-]*)+)\}/i;

export function mayBePattern(link: string): boolean {
  return PATTERN_PART.test(link);
}

export function isMetalinkName(linkOrPath: string): boolean {
  return /^[^?#]*\.(?:meta4|metalink)(?:$|[?#])/i.test(linkOrPath);
}
