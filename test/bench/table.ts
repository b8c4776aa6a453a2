import { alignColumns } from '../../main/cli/output/columns.ts';
import { formatBytes } from '../../shared/format.ts';
import type { Sample } from './measure.ts';

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Times are medians; memory is the highest of any round. */
export function resultTable(results: Map<string, Sample[]>): string {
  const [sluice = []] = results.values();
  const sluiceSeconds = median(sluice.map((sample) => sample.wallSeconds));
  const rows = [...results].map(([name, samples]) => {
    const walls = samples.map((sample) => sample.wallSeconds);
    return [
      `  ${name}`,
      `${median(walls).toFixed(2)} s`,
      `${Math.min(...walls).toFixed(2)}–${Math.max(...walls).toFixed(2)} s`,
      `${median(samples.map((sample) => sample.unflushedSeconds)).toFixed(2)} s`,
      `${median(samples.map((sample) => sample.cpuSeconds)).toFixed(2)} s`,
      formatBytes(Math.max(...samples.map((sample) => sample.peakBytes))),
      samples === sluice ? '' : `${(sluiceSeconds / median(walls)).toFixed(2)}×`,
    ];
  });
  const heading = [
    '',
    'time',
    'spread',
    'before sync -f',
    'CPU',
    'peak memory',
    "Sluice's time over it",
  ];
  return alignColumns([heading, ...rows]).join('\n');
}
