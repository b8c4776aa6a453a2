/** How a disk or server compares names. */
export interface NameRules {
  foldsCase?: boolean | undefined;
  /** The composed and decomposed forms of a name are one name, as on macOS. */
  foldsUnicode?: boolean | undefined;
  /** Windows' limits apply: no `<>:"|?*\`, no device names, and no trailing dot or space. */
  windowsNames?: boolean | undefined;
}

/** Names that differ under these rules differ on every disk. */
export const STRICTEST_NAMES: NameRules = { foldsCase: true, foldsUnicode: true };

const ASCII = /^[ -~]*$/;
const NOT_ON_WINDOWS = /[<>:"|?*\\\p{Cs}]|[^ -\u{10ffff}]|[. ]$/u;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)/i;

/** Two names, or two paths, lead to the same file if their keys are equal. Never store a key. */
export function nameKey(name: string, rules: NameRules): string {
  const key = rules.windowsNames ? name.replace(/(?<=[^/\\. ])[. ]+(?=$|[/\\])/g, '') : name;
  if (ASCII.test(key)) return rules.foldsCase ? key.toLowerCase() : key;
  const normalized = rules.foldsUnicode ? key.normalize() : key;
  if (!rules.foldsCase) return normalized;
  // NTFS and FAT map one letter to one letter. Other disks also fold "ß" to "ss".
  const upper = rules.windowsNames
    ? Array.from(normalized, simpleUpperCase).join('')
    : normalized.toLowerCase().toUpperCase();
  return rules.foldsUnicode ? upper.toLowerCase().normalize() : upper.toLowerCase();
}

function simpleUpperCase(letter: string): string {
  const upper = letter.toUpperCase();
  return upper.length === letter.length ? upper : letter;
}

/** Whether Windows would open a device, such as `nul`, instead of a file of this name. */
export function isReservedName(name: string): boolean {
  return WINDOWS_DEVICE.test(name);
}

export function canHoldName(name: string, { windowsNames }: NameRules): boolean {
  return !windowsNames || !(NOT_ON_WINDOWS.test(name) || isReservedName(name));
}
