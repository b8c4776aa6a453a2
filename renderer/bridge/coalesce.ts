/**
 * Runs `job` at once when idle. Any number of triggers during a run, or in the gap after it,
 * cause exactly one more, so answers never overtake each other and the last one is fresh.
 */
export function coalesce(
  job: () => Promise<void>,
  options: { gapMs: number; signal: AbortSignal; onError: (error: unknown) => void },
): () => void {
  const { gapMs, signal, onError } = options;
  let busy = false;
  let wanted = false;

  function rest(): void {
    busy = false;
    if (wanted) trigger();
  }

  function trigger(): void {
    wanted = busy;
    if (busy || signal.aborted) return;
    busy = true;
    void job()
      .catch((error: unknown) => {
        if (!signal.aborted) onError(error);
      })
      .then(() => setTimeout(rest, gapMs));
  }

  return trigger;
}
