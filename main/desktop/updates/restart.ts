import { app } from 'electron';
import { spawn } from '../../base/child-process.ts';
import { DEB_EXECUTABLE, type PackageKind } from './package-kind.ts';

// Its standard input closes when this process ends. Chromium's open files are not passed on.
const RUN_WHEN_STDIN_CLOSES = `
  read -r _
  for path in /proc/self/fd/*; do fd=\${path##*/}; ((fd > 2)) && exec {fd}>&-; done
  exec "$@" </dev/null`;

/** Starts Sluice again, with its window and without the links that this start was given. */
export function restartAfterExit(kind: PackageKind): void {
  const args = process.argv.slice(1).filter((arg) => /^--./.test(arg) && arg !== '--hidden');
  if (process.platform !== 'linux') return app.relaunch({ args });
  // `app.relaunch` goes through the binary that has just been replaced or unmounted.
  const program = kind === 'AppImage' ? (process.env.APPIMAGE ?? '') : DEB_EXECUTABLE;
  spawn('/bin/bash', ['-c', RUN_WHEN_STDIN_CLOSES, 'sluice', program, ...args], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  }).on('error', (error) => console.error('Sluice could not start again:', error));
}
