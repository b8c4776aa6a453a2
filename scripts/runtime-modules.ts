import { existsSync } from 'node:fs';
import { join } from 'node:path';
import lockfile from '../package-lock.json' with { type: 'json' };
import { CHECKOUT } from './checkout.ts';

/** The folders of `dependencies` and of what they need, as far as this system has them. */
export function runtimeModules(): string[] {
  return Object.entries(lockfile.packages)
    .filter(([path, entry]) => path !== '' && !('dev' in entry) && !('devOptional' in entry))
    .map(([path]) => path)
    .filter((path) => existsSync(join(CHECKOUT, path)));
}
