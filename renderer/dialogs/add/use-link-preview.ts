import { useMemo } from 'react';
import { schemeOf } from '../../../shared/address.ts';
import { isMetalinkName, isPlaylistName } from '../../../shared/link-forms.ts';
import { call } from '../../bridge/call.ts';
import { lastValue, useLatestAnswer } from '../../bridge/use-latest-answer.ts';
import type { DownloadDraft } from './download-draft.ts';
import { findKnown, readLinks } from './read-links.ts';

const READ_DELAY_MS = 120;
/** Longer, because a half-typed link names a server that the user does not mean. */
const PROBE_DELAY_MS = 350;

export type LinkPreview = ReturnType<typeof useLinkPreview>;

/** What the typed links amount to, and what the server says if there is just one. */
export function useLinkPreview({ text, files, expandsPatterns, access }: DownloadDraft) {
  const read = useMemo(() => {
    if (!text.trim() && files.length === 0) return undefined;
    return async () => {
      const links = await readLinks({ text, files }, { patterns: expandsPatterns });
      return { ...links, known: await findKnown(links.entries) };
    };
  }, [text, files, expandsPatterns]);
  const reading = useLatestAnswer(read, READ_DELAY_MS);
  const links = lastValue(reading);

  const single = links?.entries.length === 1 ? links.entries[0]?.item : undefined;
  const form = single && formOf(single.url);
  const url = reading?.status === 'answered' && form === 'file' ? single?.url : undefined;
  const probe = useMemo(
    () => (url === undefined ? undefined : () => call('downloads.probe', { url, access })),
    [url, access],
  );
  const probing = useLatestAnswer(probe, PROBE_DELAY_MS);
  const facts = probing?.status === 'answered' ? probing.value : undefined;
  const listedSize = links?.entries.reduce((sum, { item }) => sum + (item.size ?? 0), 0);

  return {
    links,
    failure: reading?.status === 'failed' ? reading.message : undefined,
    single,
    form,
    probing,
    facts,
    /** As far as it is known. */
    size: facts?.size ?? listedSize ?? 0,
  };
}

/** Only for a plain file does the server's answer describe what will be saved. */
function formOf(url: string): 'file' | 'video' | 'metalink' | 'remote' {
  if (!schemeOf(url)?.startsWith('http')) return 'remote';
  if (isMetalinkName(url)) return 'metalink';
  return isPlaylistName(url) ? 'video' : 'file';
}
