import type { ComponentType } from 'react';
import { GeneralSection } from './sections/general.tsx';
import { LimitsSection } from './sections/limits.tsx';
import { QueuesSection } from './sections/queues.tsx';
import { RetriesSection } from './sections/retries.tsx';

export const SECTIONS: ComponentType[] = [
  // One line for each section, from the top.
  GeneralSection,
  LimitsSection,
  QueuesSection,
  RetriesSection,
];
