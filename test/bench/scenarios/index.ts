import type { Row } from '../scenario.ts';
import { cappedRows } from './capped.ts';
import { copyRows } from './copy.ts';
import { largeRows } from './large.ts';
import { smallRows } from './small.ts';
import { syncRows } from './sync.ts';
import { remoteRows } from './remote.ts';

export const families: Record<string, Row[]> = {
  large: largeRows,
  capped: cappedRows,
  small: smallRows,
  copy: copyRows,
  sync: syncRows,
  remote: remoteRows,
};
