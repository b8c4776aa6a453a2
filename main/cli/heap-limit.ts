const START_UP_MS = 500;

/** Under steady work V8 grows its young generation past 100 MiB, which makes Sluice no faster. */
export async function keepHeapSmall(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--semi-space-growth-factor=1');
}

/** Changing a flag makes V8 refuse cached code, which slows a short command. */
export function keepHeapSmallAfterStartUp(): void {
  setTimeout(() => void keepHeapSmall(), START_UP_MS).unref();
}
