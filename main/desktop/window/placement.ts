import type { Rectangle } from 'electron';

export const MIN_SIZE = { width: 800, height: 560 };
const FIRST_SIZE = { width: 1120, height: 720 };

/**
 * Where the window opens: as it was left, moved and shrunk to lie within the screen that has most
 * of it. Without a position, as when that screen is gone, the system centres it on the first.
 */
export function placeWindow(
  saved: Rectangle | undefined,
  workAreas: Rectangle[],
): Partial<Rectangle> {
  const shared = workAreas.map((area) => (saved ? overlap(saved, area) : 0));
  const most = Math.max(...shared);
  const area = workAreas[shared.indexOf(most)];
  const wanted = saved ?? FIRST_SIZE;
  const width = clamp(wanted.width, MIN_SIZE.width, area?.width ?? Infinity);
  const height = clamp(wanted.height, MIN_SIZE.height, area?.height ?? Infinity);
  if (!saved || !area || most === 0) return { width, height };
  const x = clamp(saved.x, area.x, area.x + area.width - width);
  const y = clamp(saved.y, area.y, area.y + area.height - height);
  return { x, y, width, height };
}

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max));
}
