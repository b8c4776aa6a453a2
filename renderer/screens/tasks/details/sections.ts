import type { ComponentType } from 'react';
import type { TaskDetails } from '../../../../shared/task.ts';
import { Overview } from './overview.tsx';
import { Timings } from './timings.tsx';

/** Each renders a `<section>` with an `<h3>`, or nothing where it does not apply. */
export const DETAIL_SECTIONS: ComponentType<TaskDetails>[] = [
  // One line for each section, from the top.
  Timings,
  Overview,
];
