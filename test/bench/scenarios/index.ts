import type { Row } from '../scenario.ts';
import { cappedRows } from './capped.ts';
import { copyRows } from './copy.ts';
import { largeRows } from './large.ts';
import { smallRows } from './small.ts';

export const families: Record<string, Row[]> = {
  large: largeRows,
  capped: cappedRows,
  small: smallRows,
  copy: copyRows,
};
