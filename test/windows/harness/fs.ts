// What tests get for `node:fs`. Sluice itself gets the real module.
import { skipTest } from './skip-test.ts';

export * from 'node:fs';

export const symlinkSync = () => skipTest('Wine cannot create symbolic links or junctions.');
export const chmodSync = () => skipTest('Windows has no POSIX modes.');
export const chownSync = () => skipTest('Windows has no POSIX owners.');
