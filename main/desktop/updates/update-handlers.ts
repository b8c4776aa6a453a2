import type { Handlers } from '../../../shared/api/method.ts';
import type { updateMethods } from '../../../shared/desktop/updates.ts';
import type { Desktop } from '../desktop.ts';

export function updateHandlers(_desktop: Desktop): Handlers<typeof updateMethods> {
  return {};
}
