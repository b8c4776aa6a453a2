import { createRequire } from 'node:module';
import type { NativeCalls } from './calls.ts';
import { darwinCalls } from './darwin.ts';
import { linuxCalls } from './linux.ts';
import type { Koffi } from './posix.ts';
import { windowsCalls } from './windows.ts';

const BINDERS: Partial<Record<string, (koffi: Koffi) => NativeCalls>> = {
  linux: linuxCalls,
  darwin: darwinCalls,
  win32: windowsCalls,
};
const NONE: NativeCalls = {};

let loaded: NativeCalls | undefined;

/** Loads the calls on first use, which takes about 10 ms in each thread. */
export function nativeCalls(): NativeCalls {
  return (loaded ??= process.env.SLUICE_NATIVE === '0' ? NONE : load());
}

/** For a call whose fallback is as safe, and cheaper than loading. */
export function nativeCallsIfLoaded(): NativeCalls {
  return loaded ?? NONE;
}

function load(): NativeCalls {
  try {
    return BINDERS[process.platform]?.(createRequire(import.meta.url)('koffi') as Koffi) ?? NONE;
  } catch {
    // There is no prebuilt binary for this system.
    return NONE;
  }
}
