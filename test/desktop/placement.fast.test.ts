import { expect, test } from 'vitest';
import { placeWindow } from '../../main/desktop/window/placement.ts';

const LAPTOP = { x: 0, y: 30, width: 1366, height: 700 };
const LEFT = { x: -1920, y: 0, width: 1920, height: 1080 };
const onLeft = { x: -1500, y: 100, width: 1400, height: 900 };

test('the window returns to its place on a second screen', () => {
  expect(placeWindow(onLeft, [LAPTOP, LEFT])).toEqual(onLeft);
});

test('a window whose screen is gone is centred, and fits', () => {
  expect(placeWindow(onLeft, [LAPTOP])).toEqual({ width: 1366, height: 700 });
});

test('a window that hangs over an edge comes back whole', () => {
  const saved = { x: 1300, y: -20, width: 100, height: 600 };
  expect(placeWindow(saved, [LAPTOP])).toEqual({ x: 566, y: 30, width: 800, height: 600 });
});

test('the first window fits a small screen', () => {
  expect(placeWindow(undefined, [LAPTOP, LEFT])).toEqual({ width: 1120, height: 700 });
});
