import { noParams, takes } from '../api/method.ts';

export interface Release {
  version: string;
  /** Plain text. */
  notes: string;
}

export type UpdateState =
  /** `not-installed` is a copy that no installer can replace, such as an unpacked folder. */
  | { type: 'off'; reason: 'no-feed' | 'not-installed' }
  | { type: 'unchecked' }
  | { type: 'checking' }
  | { type: 'current'; checkedAt: number }
  | { type: 'downloading'; release: Release; bytes: number; totalBytes: number }
  | { type: 'ready'; release: Release }
  | { type: 'failed'; message: string };

export interface UpdateStatus {
  /** The one that is running. */
  version: string;
  testBuild: boolean;
  state: UpdateState;
  /** Why the install at the last quit failed. */
  installFailure?: string;
}

export const updateMethods = {
  'updates.status': takes(noParams).returns<UpdateStatus>(),
  /** Answers at once. What follows comes as `updates.changed`. */
  'updates.check': takes(noParams).returns(),
  /** Drains the queue, installs the update that is ready, and starts Sluice again. */
  'updates.install': takes(noParams).returns(),
};

export interface UpdateEvents {
  'updates.changed': UpdateStatus;
  /** The user asked a menu for the release notes or for a check. */
  'updates.show': Record<string, never>;
}
