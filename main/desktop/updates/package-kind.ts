import { app } from 'electron';

/** Named after the extension of the file that updates it. */
export type PackageKind = 'deb' | 'AppImage' | 'exe' | 'zip';

export const DEB_EXECUTABLE = '/opt/Sluice/sluice';

/** How this copy was installed, if it was. */
export function packageKind(): PackageKind | undefined {
  if (process.platform === 'win32') return 'exe';
  if (process.platform === 'darwin') return 'zip';
  if (process.execPath === DEB_EXECUTABLE) return 'deb';
  // A terminal inside another AppImage passes on its variables, and that file is not ours to replace.
  const { APPIMAGE, APPDIR } = process.env;
  return APPIMAGE && APPDIR && app.getAppPath().startsWith(`${APPDIR}/`) ? 'AppImage' : undefined;
}
