// Renders the committed PNG files from the drawings beside them.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import { CHECKOUT } from './checkout.ts';

const TRAY_LOOKS = ['idle', 'busy', 'paused', 'error'];
const TRAY_PIXELS = 22;

const drawing = (name: string) => readFile(join(CHECKOUT, 'icons', `${name}.svg`), 'utf8');

async function render(svg: string, name: string, pixels: number): Promise<void> {
  const image = new Resvg(svg, { fitTo: { mode: 'width', value: pixels } }).render();
  await writeFile(join(CHECKOUT, 'icons', `${name}.png`), image.asPng());
}

/** A tile keeps the mark visible on any panel. macOS wants the mark alone, in black. */
function asTemplate(svg: string): string {
  return svg.replace(/<rect id="tile"[^>]*>/, '').replaceAll('#fff', '#000');
}

const app = await drawing('app');
await render(app, 'app', 1024);
// The window decodes its icon before it opens.
await render(app, 'window', 128);
for (const look of TRAY_LOOKS) {
  const svg = await drawing(`tray-${look}`);
  for (const [suffix, variant] of Object.entries({ '': svg, Template: asTemplate(svg) })) {
    await render(variant, `tray-${look}${suffix}`, TRAY_PIXELS);
    await render(variant, `tray-${look}${suffix}@2x`, 2 * TRAY_PIXELS);
  }
}
