// Renders the committed PNG files from the drawings beside them.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import { CHECKOUT } from './checkout.ts';

const ICONS = [
  { drawing: 'app.svg', file: 'app.png', pixels: 512 },
  { drawing: 'tray.svg', file: 'tray.png', pixels: 22 },
  { drawing: 'tray.svg', file: 'tray@2x.png', pixels: 44 },
];

for (const { drawing, file, pixels } of ICONS) {
  const svg = await readFile(join(CHECKOUT, 'icons', drawing));
  const image = new Resvg(svg, { fitTo: { mode: 'width', value: pixels } }).render();
  await writeFile(join(CHECKOUT, 'icons', file), image.asPng());
}
