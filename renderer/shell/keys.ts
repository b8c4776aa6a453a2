export const IS_MAC = navigator.userAgent.includes('Macintosh');

type Modifiers = Pick<KeyboardEvent, 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** Command on macOS, Control elsewhere. */
export function hasMod(event: Modifiers): boolean {
  return IS_MAC ? event.metaKey : event.ctrlKey;
}

/** Names a key press like `Mod+Shift+N` or `Alt+ArrowUp`. */
export function chordOf(event: Modifiers & { key: string }): string {
  const key = event.key.length === 1 ? event.key.toUpperCase().replace(' ', 'Space') : event.key;
  return [hasMod(event) && 'Mod', event.altKey && 'Alt', event.shiftKey && 'Shift', key]
    .filter(Boolean)
    .join('+');
}

/** A chord as the user's keyboard labels it. */
export function chordLabel(chord: string): string {
  const label = chord.replace('ArrowUp', '↑').replace('ArrowDown', '↓');
  return IS_MAC
    ? label.replace('Mod+', '⌘').replace('Alt+', '⌥').replace('Shift+', '⇧')
    : label.replace('Mod', 'Ctrl');
}

export function isTextBox(target: EventTarget | null): boolean {
  return target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
}
