import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT } from '../checkout.ts';
import type { Command } from '../command.ts';

export const IS_ROOT = process.getuid?.() === 0;

const FILE_SYSTEM_TESTS =
  /^(base\/fs|engine\/(transfer|backends\/local|tasks\/(copy|sync|http\/destinations)))\b.*\.test\.ts$/;
/** Random histories take long and set no permissions. */
const LEFT_OUT = /histories|simulation|\.extended\./;

/**
 * Runs a command of root's as `daemon` in a user namespace. It has no capabilities there, so file
 * modes bind it and Chromium starts its sandbox. Unlike a real account, it still reaches a checkout
 * and a cache in root's home folder.
 */
export function asOrdinaryUser(command: Command): Command {
  return ['unshare', '--map-user=daemon', '--map-group=daemon', ...command];
}

/** The tests in which root's privileges could hide a fault. */
export function fileSystemTests(): string[] {
  return (
    readdirSync(join(CHECKOUT, 'test'), { recursive: true, encoding: 'utf8' })
      .filter((path) => FILE_SYSTEM_TESTS.test(path) && !LEFT_OUT.test(path))
      .map((path) => join('test', path))
      // FUSE mounts need a setuid helper, which has no effect in a user namespace.
      .filter((path) => !readFileSync(join(CHECKOUT, path), 'utf8').includes('fat-disk.ts'))
  );
}
