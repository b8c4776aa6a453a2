export interface MenuEntry {
  label: string;
  /** Without it the entry is a greyed line of status. */
  click?: () => void;
  /** For news that should be seen while the window is closed. */
  inTray?: boolean;
}

/** The entries that features add to the native menus. */
export class MenuEntries {
  readonly #byFeature = new Map<string, MenuEntry[]>();
  readonly #listeners: (() => void)[] = [];

  get all(): MenuEntry[] {
    return [...this.#byFeature.values()].flat();
  }

  set(feature: string, entries: MenuEntry[]): void {
    this.#byFeature.set(feature, entries);
    for (const listener of this.#listeners) listener();
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }
}
