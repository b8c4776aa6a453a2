import type { Handlers } from '../../../shared/api/method.ts';
import type { fileMethods } from '../../../shared/desktop/files.ts';
import type { Desktop } from '../desktop.ts';

export function fileHandlers(_desktop: Desktop): Handlers<typeof fileMethods> {
  return {};
}
