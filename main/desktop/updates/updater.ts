import type { Release, UpdateState } from '../../../shared/desktop/updates.ts';
import { toErrorInfo } from '../../../shared/errors.ts';
import type { Settings } from '../../../shared/settings.ts';
import type { UpdateChannel } from '../../../shared/settings/updates.ts';
import type { Manifest } from './manifest.ts';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** A downloaded package whose hash is the signed one. */
export interface ReadyUpdate {
  /** With `restart`, Sluice starts again once this process has ended. */
  install: (options: { restart: boolean }) => Promise<void>;
}

export interface UpdateSource {
  find: (channel: UpdateChannel, signal: AbortSignal) => Promise<Manifest | undefined>;
  download: (
    manifest: Manifest,
    onProgress: (bytes: number, totalBytes: number) => void,
    signal: AbortSignal,
  ) => Promise<ReadyUpdate>;
}

type UpdateSettings = Pick<Settings, 'updateChannel' | 'checkForUpdates'>;

/** Decides when to check, and takes an update from the feed to the point where it can install. */
export class Updater {
  state: UpdateState = { type: 'unchecked' };
  ready: ReadyUpdate | undefined;

  readonly #source: UpdateSource;
  readonly #onChange: (state: UpdateState) => void;
  // Timers stand still while the computer sleeps, so the day is measured by the clock.
  readonly #ticker = setInterval(() => this.#checkIfDue(), HOUR_MS);
  #settings: UpdateSettings;
  #dueAt = 0;
  #running: AbortController | undefined;
  #lastRun = Promise.resolve();

  constructor(
    source: UpdateSource,
    settings: UpdateSettings,
    onChange: (state: UpdateState) => void,
  ) {
    this.#source = source;
    this.#settings = settings;
    this.#onChange = onChange;
    this.#checkIfDue();
  }

  configure(settings: UpdateSettings): void {
    const before = this.#settings;
    this.#settings = settings;
    if (settings.updateChannel !== before.updateChannel) {
      // A beta that is on its way or waiting must not be installed after a change to stable.
      this.#abortRun();
      this.#dueAt = 0;
      this.#show({ type: 'unchecked' });
    }
    this.#checkIfDue();
  }

  check(): void {
    if (this.#running) return;
    const { signal } = (this.#running = new AbortController());
    this.#dueAt = Date.now() + DAY_MS;
    if (!this.ready) this.#show({ type: 'checking' });
    // An aborted download has to let go of its file before the next one starts.
    this.#lastRun = this.#lastRun
      .then(() => this.#run(signal))
      .catch((error: unknown) => {
        if (!signal.aborted) this.#failed(error);
      })
      .then(() => {
        if (!signal.aborted) this.#running = undefined;
      });
  }

  /** An update that is ready stays so. */
  stop(): void {
    clearInterval(this.#ticker);
    this.#abortRun();
  }

  async #run(signal: AbortSignal): Promise<void> {
    const manifest = await this.#source.find(this.#settings.updateChannel, signal);
    signal.throwIfAborted();
    if (!manifest) return this.#show({ type: 'current', checkedAt: Date.now() });
    if (this.state.type === 'ready' && this.state.release.version === manifest.version) return;

    const release: Release = { version: manifest.version, notes: manifest.notes };
    const onProgress = (bytes: number, totalBytes: number) => {
      if (!signal.aborted) this.#show({ type: 'downloading', release, bytes, totalBytes });
    };
    onProgress(0, 0);
    const ready = await this.#source.download(manifest, onProgress, signal);
    signal.throwIfAborted();
    this.#show({ type: 'ready', release }, ready);
  }

  #failed(error: unknown): void {
    const { message, retryable } = toErrorInfo(error);
    if (retryable) this.#dueAt = Date.now() + HOUR_MS / 2;
    if (!this.ready) this.#show({ type: 'failed', message });
  }

  #checkIfDue(): void {
    if (this.#settings.checkForUpdates && Date.now() >= this.#dueAt) this.check();
  }

  #abortRun(): void {
    this.#running?.abort();
    this.#running = undefined;
  }

  #show(state: UpdateState, ready?: ReadyUpdate): void {
    this.state = state;
    this.ready = ready;
    this.#onChange(state);
  }
}
