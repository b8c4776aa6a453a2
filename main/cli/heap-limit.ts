const START_UP_MS = 500;
/** How much garbage may gather between two full collections. */
const HEADROOM_BYTES = 64 << 20;
const GROWTH_PERCENT = { least: 20, most: 300 };

/** Under steady work V8 grows its young generation past 100 MiB, which makes Sluice no faster. */
export async function keepHeapSmall(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--semi-space-growth-factor=1');
}

/** V8 lets its old generation grow to four times the live data, which is too much for a large plan. */
async function limitHeapGrowth(): Promise<void> {
  const { getHeapStatistics, setFlagsFromString } = await import('node:v8');
  const { least, most } = GROWTH_PERCENT;
  let current = most;
  new PerformanceObserver(() => {
    const tenths = Math.round((10 * HEADROOM_BYTES) / getHeapStatistics().used_heap_size);
    const percent = Math.max(least, Math.min(10 * tenths, most));
    if (percent !== current) setFlagsFromString(`--heap-growing-percent=${(current = percent)}`);
  }).observe({ entryTypes: ['gc'] });
}

/** Changing a flag makes V8 refuse cached code, which slows a short command. */
export function keepHeapSmallAfterStartUp(): void {
  setTimeout(() => void keepHeapSmall().then(limitHeapGrowth), START_UP_MS).unref();
}
