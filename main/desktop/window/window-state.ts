import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, type BrowserWindow, type Rectangle } from 'electron';

const SAVE_DELAY_MS = 500;

interface WindowState {
  bounds: Rectangle;
  isMaximised: boolean;
}

const statePath = () => join(app.getPath('userData'), 'window.json');

/** A missing or damaged file means a first start. */
export function savedWindowState(): WindowState | undefined {
  try {
    // Checked by hand, because loading zod would delay the window.
    const { bounds, isMaximised } = JSON.parse(readFileSync(statePath(), 'utf8')) as WindowState;
    const { x, y, width, height } = bounds;
    const isValid =
      [x, y, width, height].every(Number.isSafeInteger) && typeof isMaximised === 'boolean';
    return isValid ? { bounds: { x, y, width, height }, isMaximised } : undefined;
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
      console.warn("The window's position could not be saved:", error);
    }
  }
  function saveSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_DELAY_MS);
  }
  window.on('resize', saveSoon).on('move', saveSoon).on('close', save);
}
