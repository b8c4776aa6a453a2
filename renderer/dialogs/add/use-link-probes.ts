import { useEffect, useMemo, useState } from 'react';
import type { LinkProbe } from '../../../shared/api/download-edits.ts';
import type { AccessRequest } from '../../../shared/api/downloads.ts';
import { call } from '../../bridge/call.ts';
import { reportFailure, showError } from '../../state/toasts.ts';

const BATCH_SIZE = 10;

/** Asks the servers for the name and size of each link. `urls` must be memoised. */
export function useLinkProbes(urls: readonly string[], access: AccessRequest, delayMs: number) {
  // Another login may get other answers.
  const cache = useMemo(() => ({ access, probes: new Map<string, LinkProbe>() }), [access]);
  const [, setAnswered] = useState(0);
  /** The links that may work only once, and that the user chose to check anyway. */
  const [forced, setForced] = useState<ReadonlySet<string>>(new Set());

  useEffect(() => {
    const { access, probes } = cache;
    const ticket = crypto.randomUUID();
    const lifetime = new AbortController();
    let hasStarted = false;

    async function probe(wanted: string[], force: boolean): Promise<void> {
      for (let start = 0; start < wanted.length; start += BATCH_SIZE) {
        const batch = wanted.slice(start, start + BATCH_SIZE);
        hasStarted = true;
        const answers = await call('downloads.probeMany', { urls: batch, access, ticket, force });
        lifetime.signal.throwIfAborted();
        answers.forEach((answer, index) => probes.set(batch[index] ?? '', answer));
        setAnswered((count) => count + 1);
      }
    }
    async function probeAll(): Promise<void> {
      const distinct = [...new Set(urls)];
      await probe(
        distinct.filter((url) => !probes.has(url)),
        false,
      );
      const isSkipped = (url: string) => probes.get(url)?.outcome === 'skipped';
      await probe(
        distinct.filter((url) => forced.has(url) && isSkipped(url)),
        true,
      );
    }

    const timer = setTimeout(() => {
      probeAll().catch((error: unknown) => lifetime.signal.aborted || showError(error));
    }, delayMs);
    return () => {
      lifetime.abort();
      clearTimeout(timer);
      if (hasStarted) reportFailure(call('downloads.stopProbes', { ticket }));
    };
  }, [urls, cache, forced, delayMs]);

  const skipped = urls.filter((url) => cache.probes.get(url)?.outcome === 'skipped');
  return {
    probes: cache.probes as ReadonlyMap<string, LinkProbe>,
    skippedCount: skipped.length,
    probeSkipped: () => setForced(new Set(skipped)),
  };
}
