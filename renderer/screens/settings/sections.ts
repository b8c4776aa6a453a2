import type { ComponentType } from 'react';
import { GeneralSection } from './sections/general.tsx';
import { LimitsSection } from './sections/limits.tsx';
import { QueuesSection } from './sections/queues.tsx';
import { RetriesSection } from './sections/retries.tsx';
import { CategoriesSection } from './sections/categories.tsx';
import { TimetableSection } from './sections/timetable.tsx';
import { NetworkSection } from './sections/network.tsx';
import { DesktopSection } from './sections/desktop.tsx';
import { BrowserSection } from './sections/browser.tsx';
import { UpdatesSection } from './sections/updates.tsx';

export const SECTIONS: ComponentType[] = [
  // One line for each section, from the top.
  GeneralSection,
  LimitsSection,
  QueuesSection,
  RetriesSection,
  CategoriesSection,
  TimetableSection,
  NetworkSection,
  DesktopSection,
  BrowserSection,
  UpdatesSection,
];
