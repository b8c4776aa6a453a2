/** A desktop entry's `Exec` is unescaped twice: as a string, and then as a command line. */
function quoted(arg: string): string {
  const word = `"${arg.replace(/["`$\\]/g, '\\$&')}"`;
  return word.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('%', '%%');
}

/** The text of an XDG autostart file. */
export function autostartEntry(command: string[]): string {
  const exec = `Exec=${command.map(quoted).join(' ')}`;
  return ['[Desktop Entry]', 'Type=Application', 'Name=Sluice', 'Icon=sluice', exec, ''].join('\n');
}

/** A desktop's own settings turn an entry off without deleting it. */
export function isTurnedOff(entry: string): boolean {
  return /^(Hidden\s*=\s*true|X-GNOME-Autostart-enabled\s*=\s*false)\s*$/m.test(entry);
}
