import { SluiceError, toErrorInfo, type ErrorInfo } from '../../../../shared/errors.ts';
import { endsAllJobs } from '../../backends/file-job.ts';

/** The failure of one file as a value. What would fail for every file is thrown on. */
export function asFileError(error: unknown): ErrorInfo {
  if (!(error instanceof SluiceError) || endsAllJobs(error)) throw error;
  return toErrorInfo(error);
}
