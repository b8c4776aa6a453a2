import { useEffect, useState } from 'react';
import { messageOf } from '../../shared/errors.ts';

export type Answer<Value> =
  | { status: 'pending'; stale?: Value }
  | { status: 'answered'; value: Value }
  | { status: 'failed'; message: string };

/**
 * Asks once the question has stood still for `delayMs`. An answer to an earlier question is
 * dropped, however late it comes. `ask` must be memoised; undefined asks nothing.
 */
export function useLatestAnswer<Value>(
  ask: (() => Promise<Value>) | undefined,
  delayMs: number,
): Answer<Value> | undefined {
  const [latest, setLatest] = useState<{ ask: unknown; answer: Answer<Value> }>();
  useEffect(() => {
    if (!ask) return;
    let isCurrent = true;
    const settle = (answer: Answer<Value>) => {
      if (isCurrent) setLatest({ ask, answer });
    };
    const timer = setTimeout(() => {
      ask().then(
        (value) => settle({ status: 'answered', value }),
        (error: unknown) => settle({ status: 'failed', message: messageOf(error) }),
      );
    }, delayMs);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [ask, delayMs]);
  if (!ask) return undefined;
  return latest?.ask === ask
    ? latest.answer
    : { status: 'pending', stale: lastValue(latest?.answer) };
}

/** The answer, or while it is pending the one before, so that what it fills does not flicker. */
export function lastValue<Value>(answer: Answer<Value> | undefined): Value | undefined {
  if (answer?.status === 'pending') return answer.stale;
  return answer?.status === 'answered' ? answer.value : undefined;
}
