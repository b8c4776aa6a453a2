// Usage: node scripts/bootstrap.js test/bench/chart.ts
// Draws the first table of docs/performance.md, so that the figures stand in one place.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const DOCS = join(import.meta.dirname, '../../docs');
const [WIDTH, LEFT, TOP, ROW, PER_UNIT] = [860, 430, 56, 24, 150];
const LONGEST_BAR = 2.4;

function firstTable(markdown: string): Record<string, string>[] {
  const lines = /^\|.*(\n\|.*)*/m.exec(markdown)?.[0].split('\n') ?? [];
  const [heading = [], , ...rows] = lines.map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
  return rows.map((cells) =>
    Object.fromEntries(heading.map((name, index) => [name, cells[index] ?? ''])),
  );
}

const escaped = (text: string) =>
  text.replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/`/g, '');
const x = (ratio: number) => (LEFT + Math.min(ratio, LONGEST_BAR) * PER_UNIT).toFixed(1);

function bar(
  { Work = '', Peer = '', Ratio = '', Target = '' }: Record<string, string>,
  index: number,
): string {
  const [ratio = NaN, target = NaN] = [Ratio, Target].map((cell) =>
    Number(/[\d.]+/.exec(cell)?.[0]),
  );
  const y = TOP + index * ROW;
  const label = escaped(`${Work} (${Peer.split(' ')[0]})`);
  return [
    `<text x="${LEFT - 10}" y="${y + 13}" text-anchor="end">${label}</text>`,
    `<path d="M${LEFT} ${y + 9}H${x(ratio)}" stroke="${ratio <= target ? '#1766d6' : '#d9772b'}" stroke-width="14"/>`,
    `<path d="M${x(target)} ${y - 1}v20" stroke="#1c1e24" stroke-width="2"/>`,
    `<text x="${x(Math.max(ratio, target))}" dx="8" y="${y + 13}">${ratio.toFixed(2)}×</text>`,
  ].join('\n');
}

const rows = firstTable(readFileSync(join(DOCS, 'performance.md'), 'utf8'));
const height = TOP + rows.length * ROW + 12;
writeFileSync(
  join(DOCS, 'images/performance.svg'),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="Inter, Helvetica, Arial, sans-serif" font-size="13" fill="#1c1e24">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="14"><tspan font-weight="600">Sluice's time over its peer's.</tspan> Shorter is better. The black mark is the target; orange misses it.</text>
<path d="M${x(1)} ${TOP - 8}V${height - 6}" stroke="#b9bcc6" stroke-dasharray="3"/>
${rows.map(bar).join('\n')}
</svg>
`,
);
