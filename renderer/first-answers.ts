import { fetchFirstRows } from './screens/tasks/first-rows.ts';
import { followSettings } from './state/settings.ts';
import { followSpeeds } from './state/speed-history.ts';
import { followSummary } from './state/summary.ts';

followSpeeds();
// Without this, the font is fetched after the first layout and causes a second.
void document.fonts.load('1em "Inter Variable"');

/** What the first paint waits for, so that it never flashes an empty queue. */
export const firstAnswers = Promise.all([followSettings(), followSummary(), fetchFirstRows()]);
