import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Something that the system asked Sluice to open. It may come from any web page. */
export type OpenRequest = { type: 'link'; url: string } | { type: 'file'; path: string };

// One letter before the colon is a Windows drive.
const SCHEME = /^[a-z][a-z\d+.-]+:/i;

/** `args` are those after the program, and after the app's folder in development. */
export function openRequestsIn(args: string[], workingDirectory: string): OpenRequest[] {
  return args
    .filter((arg) => arg !== '' && !arg.startsWith('-'))
    .map((arg): OpenRequest => {
      if (!SCHEME.test(arg)) return { type: 'file', path: resolve(workingDirectory, arg) };
      try {
        return { type: 'file', path: fileURLToPath(arg) };
      } catch {
        return { type: 'link', url: arg };
      }
    });
}
