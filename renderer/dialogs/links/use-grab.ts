import { useCallback, useEffect, useRef, useState } from 'react';
import type { FoundLink, Grabbed, GrabRequest } from '../../../shared/api/links.ts';
import { messageOf } from '../../../shared/errors.ts';
import { call } from '../../bridge/call.ts';
import { reportFailure } from '../../state/toasts.ts';

export interface Candidate extends FoundLink {
  known: 'done' | 'queued' | undefined;
}

export type Grab =
  | { status: 'idle' | 'searching' }
  | { status: 'failed'; message: string }
  | { status: 'found'; request: GrabRequest; links: Candidate[]; unread: Grabbed['unread'] };

async function findLinks(request: GrabRequest, ticket: string): Promise<Grab> {
  try {
    const { links, unread } = await call('links.grab', { ...request, ticket });
    const known = await call('links.known', { urls: links.map(({ item }) => item.url) });
    const candidates: Candidate[] = links.map((link) => ({ ...link, known: undefined }));
    for (const { index, state } of known) {
      const candidate = candidates[index];
      if (candidate) candidate.known = state === 'done' ? 'done' : 'queued';
    }
    return { status: 'found', request, links: candidates, unread };
  } catch (error) {
    return { status: 'failed', message: messageOf(error) };
  }
}

function abandon(search: { current: string | undefined }): void {
  if (search.current) reportFailure(call('links.stopGrab', { ticket: search.current }));
  search.current = undefined;
}

/** One search for links at a time. It starts at once if the page is known, and ends with its dialog. */
export function useGrab(firstUrl: string) {
  const [grab, setGrab] = useState<Grab>({ status: firstUrl ? 'searching' : 'idle' });
  const search = useRef<string>(undefined);
  const begin = useCallback((request: GrabRequest): void => {
    abandon(search);
    const ticket = (search.current = crypto.randomUUID());
    void findLinks(request, ticket).then((result) => {
      if (search.current === ticket) setGrab(result);
    });
  }, []);
  useEffect(() => {
    if (firstUrl) begin({ url: firstUrl, depth: 0, access: {} });
    return () => abandon(search);
  }, [begin, firstUrl]);
  return {
    grab,
    start: (request: GrabRequest): void => {
      setGrab({ status: 'searching' });
      begin(request);
    },
    stop: (): void => {
      abandon(search);
      setGrab({ status: 'idle' });
    },
  };
}
