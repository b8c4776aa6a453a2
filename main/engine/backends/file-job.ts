import { SluiceError, type ErrorCode, type ErrorInfo } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import type { Entry } from './location.ts';

/** A folder that is made together with its files. Its parent must exist. */
export interface NewFolder {
  path: string;
  /** As for `Location.makeFolder`. */
  mode: number | undefined;
}

/** One file or link to copy. The folders of `to`, `via` and `keepAt` must exist. */
export interface FileJob {
  from: string;
  /** As it was listed. */
  entry: Entry;
  to: string;
  /** Where it waits until it is whole. The name must be this task's own. */
  via: string;
  /** What must still be at `to` for the job to go ahead. */
  replaces: Entry | null;
  /** Where the replaced entry is moved. Without it, the entry is gone. */
  keepAt?: string | undefined;
  /** The copy's mode if the source has none. The default is that of `replaces`, then the umask's. */
  mode?: number | undefined;
  /**
   * The folder of `to`, if the transfer is to make it. Its jobs share this object. A kill can then
   * leave a folder of files at `via`.
   */
  newFolder?: NewFolder | undefined;
  /** Checks the whole file at `via`, and rejects if it must not get its name. */
  verify?: () => Promise<void>;
}

export interface Copied {
  /** The version that was copied, which may be newer than the listed one. */
  source: Entry;
  /** The copy. Its `revision` may be left out. */
  written: Entry;
}

export type JobOutcome = Copied | { error: ErrorInfo };

/** How far a large file got. */
export interface StagedProgress {
  via: string;
  source: Entry;
  resume: unknown;
}

/** Failures that every further file would meet too. */
const ENDS_ALL: ErrorCode[] = [
  'disk-full',
  'root-changed',
  'offline',
  'network',
  'timeout',
  'connection-refused',
  'host-not-found',
  'tls',
  'proxy',
  'host-key-unknown',
  'host-key-changed',
  'auth-required',
  'worker-crashed',
  'engine-closed',
  'internal',
];

export function endsAllJobs({ code }: ErrorInfo): boolean {
  return ENDS_ALL.includes(code);
}

export function sourceChanged(path: string): SluiceError {
  return new SluiceError('source-changed', msg('copy.sourceChanged', { path }), {
    retryable: true,
  });
}

export function targetChanged(path: string): SluiceError {
  return new SluiceError('target-changed', msg('copy.targetChanged', { path }), {
    retryable: true,
  });
}
