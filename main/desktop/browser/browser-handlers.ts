import type { Handlers } from '../../../shared/api/method.ts';
import type { browserMethods } from '../../../shared/desktop/browser.ts';
import type { Desktop } from '../desktop.ts';

export function browserHandlers(_desktop: Desktop): Handlers<typeof browserMethods> {
  return {};
}
