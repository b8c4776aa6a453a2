import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, type BrowserWindow } from 'electron';
import { z } from 'zod';

const SAVE_DELAY_MS = 500;

const stateSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }),
  isMaximised: z.boolean(),
});
type WindowState = z.infer<typeof stateSchema>;

const statePath = () => join(app.getPath('userData'), 'window.json');

/** A missing or damaged file means a first start. */
export function savedWindowState(): WindowState | undefined {
  try {
    return stateSchema.parse(JSON.parse(readFileSync(statePath(), 'utf8')));
  } catch {
    return undefined;
  }
}

export function rememberWindowState(window: BrowserWindow): void {
  let timer: NodeJS.Timeout | undefined;
  function save(): void {
    clearTimeout(timer);
    if (window.isDestroyed() || window.isMinimized()) return;
    const state: WindowState = {
      bounds: window.getNormalBounds(),
      isMaximised: window.isMaximized(),
    };
    try {
      writeFileSync(statePath(), JSON.stringify(state));
    } catch (error) {
      console.warn("The window's place could not be saved:", error);
    }
  }
  function saveSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_DELAY_MS);
  }
  window.on('resize', saveSoon).on('move', saveSoon).on('close', save);
}
