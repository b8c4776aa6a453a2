import { ignore } from '../../base/async/abort.ts';

const RECORD_INTERVAL_MS = 1000;

/**
 * Runs `work`, and calls `record` each second in which the count of bytes has moved. It records
 * once more if the work fails or is stopped.
 */
export async function withCheckpoints(
  countBytes: () => number,
  record: () => Promise<void>,
  work: () => Promise<void>,
): Promise<void> {
  let recordedBytes = countBytes();
  let recording: Promise<void> | undefined;
  const recordNow = async (): Promise<void> => {
    const bytes = countBytes();
    if (bytes === recordedBytes) return;
    await record();
    recordedBytes = bytes;
  };
  // A disk that fails here fails the next write too, which is where it is reported.
  const timer = setInterval(() => {
    recording ??= recordNow()
      .catch(ignore)
      .finally(() => (recording = undefined));
  }, RECORD_INTERVAL_MS);
  try {
    await work();
  } catch (error) {
    clearInterval(timer);
    await recording;
    await recordNow().catch(ignore);
    throw error;
  } finally {
    clearInterval(timer);
    if (recording) await recording;
  }
}
