export const EXPORT_FORMATS = ['links', 'aria2', 'csv'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const MAX_FOLDER_DEPTH = 20;

/** `[001-120]`, `[a-z]`, `[0-100:10]` or `{a,b}`. */
export const PATTERN_PART =
  /\[(?:(\d{1,15})-(\d{1,15})|([a-z])-([a-z]))(?::([1-9]\d{0,8}))?\]|\{([\w.-]*(?:,[\w.-]*)+)\}/i;

export function mayBePattern(link: string): boolean {
  return PATTERN_PART.test(link);
}

export function isMetalinkName(linkOrPath: string): boolean {
  return /^[^?#]*\.(?:meta4|metalink)(?:$|[?#])/i.test(linkOrPath);
}

export function isPlaylistName(link: string): boolean {
  return /^[^?#]*\.m3u8(?:$|[?#;])/i.test(link);
}
