import { SluiceError } from '../../../shared/errors.ts';
import type { TaskRunner } from '../queue/runner.ts';
import type { Services } from '../services.ts';

export function createRunner(_services: Services): TaskRunner {
  throw new SluiceError('unsupported', 'This version cannot run sync tasks.');
}
