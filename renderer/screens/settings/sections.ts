import {
  AppWindow,
  CalendarClock,
  FolderTree,
  Gauge,
  Globe,
  ListOrdered,
  Puzzle,
  RefreshCw,
  RotateCcw,
  SlidersHorizontal,
  Stethoscope,
  type LucideIcon,
} from 'lucide-react';
import type { ComponentType } from 'react';
import type { Page } from './open-settings.ts';
import { BrowserSection } from './sections/browser.tsx';
import { CategoriesSection } from './sections/categories.tsx';
import { DesktopSection } from './sections/desktop.tsx';
import { DiagnosticsSection } from './sections/diagnostics.tsx';
import { GeneralSection } from './sections/general.tsx';
import { LimitsSection } from './sections/limits.tsx';
import { NetworkSection } from './sections/network.tsx';
import { QueuesSection } from './sections/queues.tsx';
import { RetriesSection } from './sections/retries.tsx';
import { TimetableSection } from './sections/timetable.tsx';
import { UpdatesSection } from './sections/updates.tsx';

export const SECTIONS: Record<Page, { icon: LucideIcon; Content: ComponentType }> = {
  general: { icon: SlidersHorizontal, Content: GeneralSection },
  limits: { icon: Gauge, Content: LimitsSection },
  timetable: { icon: CalendarClock, Content: TimetableSection },
  queues: { icon: ListOrdered, Content: QueuesSection },
  categories: { icon: FolderTree, Content: CategoriesSection },
  errors: { icon: RotateCcw, Content: RetriesSection },
  network: { icon: Globe, Content: NetworkSection },
  desktop: { icon: AppWindow, Content: DesktopSection },
  browser: { icon: Puzzle, Content: BrowserSection },
  updates: { icon: RefreshCw, Content: UpdatesSection },
  diagnostics: { icon: Stethoscope, Content: DiagnosticsSection },
};
