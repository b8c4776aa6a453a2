import type { Gauge, Row } from '../scenario.ts';
import { windowGauge } from '../window/bench-window.ts';
import { cappedRows } from './capped.ts';
import { copyRows } from './copy.ts';
import { largeRows } from './large.ts';
import { queueGauges } from './queue.ts';
import { scaleRows } from './scale.ts';
import { soakGauges } from './soak.ts';
import { smallRows } from './small.ts';
import { largeSyncRows, syncRows } from './sync.ts';
import { watchGauges } from './watch.ts';
import { remoteRows } from './remote.ts';

export const families: Record<string, (Row | Gauge)[]> = {
  large: largeRows,
  capped: cappedRows,
  small: smallRows,
  copy: copyRows,
  sync: syncRows,
  remote: remoteRows,
  queue: queueGauges,
  window: [windowGauge],
  scale: [...scaleRows, ...largeSyncRows],
  watch: watchGauges,
  soak: soakGauges,
};
