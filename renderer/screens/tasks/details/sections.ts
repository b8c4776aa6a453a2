import type { ComponentType } from 'react';
import { Checksum } from './checksum.tsx';
import { Connections } from './connections.tsx';
import type { Details } from './details-query.ts';
import { Mirrors } from './mirrors.tsx';
import { Overview } from './overview.tsx';
import { SegmentMap } from './segment-map.tsx';
import { SpeedGraph } from './speed-graph.tsx';
import { TaskLog } from './task-log.tsx';
import { Timings } from './timings.tsx';

/** From the top. Each renders a `<section>` with an `<h3>`, or nothing where it does not apply. */
export const DETAIL_SECTIONS: ComponentType<Details>[] = [
  SegmentMap,
  SpeedGraph,
  Connections,
  Mirrors,
  Overview,
  Checksum,
  Timings,
  TaskLog,
];
