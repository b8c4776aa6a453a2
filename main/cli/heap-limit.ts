const AFTER_MS = 500;

/**
 * Under steady work V8 grows its young generation past 100 MiB, which makes Sluice no faster.
 * Changing a flag makes V8 refuse cached code, so this waits until start-up is over.
 */
export function keepHeapSmall(): void {
  setTimeout(() => {
    void import('node:v8').then((v8) => v8.setFlagsFromString('--semi-space-growth-factor=1'));
  }, AFTER_MS).unref();
}
