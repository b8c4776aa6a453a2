import {
  SluiceError,
  toErrorInfo,
  type ErrorCode,
  type ErrorInfo,
} from '../../../../../shared/errors.ts';
import type { Message } from '../../../../../shared/messages/message.ts';
import { endsAllJobs } from '../../../backends/file-job.ts';

/**
 * Safety rule: one bad file costs one file. Turns the failure of one file into a value, and
 * rethrows what would fail for every file. On a full disk, a smaller file may still fit.
 */
export function asFileError(error: unknown): ErrorInfo {
  if (!(error instanceof SluiceError) || (endsAllJobs(error) && error.code !== 'disk-full'))
    throw error;
  return toErrorInfo(error);
}

export function problem(code: ErrorCode, message: Message, retryable = false): ErrorInfo {
  return toErrorInfo(new SluiceError(code, message, { retryable }));
}
