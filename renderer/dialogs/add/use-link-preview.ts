import { useMemo, useState } from 'react';
import { schemeOf } from '../../../shared/address.ts';
import { isMetalinkName, isPlaylistName } from '../../../shared/link-forms.ts';
import { call } from '../../bridge/call.ts';
import { lastValue, useLatestAnswer } from '../../bridge/use-latest-answer.ts';
import { isTicked, type DownloadDraft } from './download-draft.ts';
import { findKnown, readLinks, type LinkEntry } from './read-links.ts';
import { useLinkProbes } from './use-link-probes.ts';

const READ_DELAY_MS = 120;
/** Longer, because a half-typed link names a server that the user does not mean. */
const PROBE_DELAY_MS = 350;

/** Of a long list, the page that is on screen and the next one are probed. */
const PROBE_PAGE_SIZE = 100;

export type LinkPreview = ReturnType<typeof useLinkPreview>;

/** What the typed links amount to, and what their servers say about them. */
export function useLinkPreview(draft: DownloadDraft) {
  const { text, files, expandsPatterns, access } = draft;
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
  /** A link that may work only once, and that the user chose to check anyway. */
  const [forcedUrl, setForcedUrl] = useState<string>();
  const skipSingleUse = url !== forcedUrl;
  const probe = useMemo(
    () =>
      url === undefined ? undefined : () => call('downloads.probe', { url, access, skipSingleUse }),
    [url, access, skipSingleUse],
  );
  const probing = useLatestAnswer(probe, PROBE_DELAY_MS);
  const facts = probing?.status === 'answered' ? probing.value : undefined;

  const [firstShown, setFirstShown] = useState(0);
  const pageStart = firstShown - (firstShown % PROBE_PAGE_SIZE);
  const several = !single && reading?.status === 'answered' ? links?.entries : undefined;
  const urls = useMemo(
    () =>
      (several?.slice(pageStart, pageStart + 2 * PROBE_PAGE_SIZE) ?? [])
        .filter(({ item }) => item.size === undefined && formOf(item.url) === 'file')
        .map(({ item }) => item.url),
    [several, pageStart],
  );
  const many = useLinkProbes(urls, access, PROBE_DELAY_MS);
  const sizeOf = ({ item }: LinkEntry): number | null => {
    const probe = many.probes.get(item.url);
    return item.size ?? (probe?.outcome === 'found' ? probe.facts.size : null);
  };
  const ticked =
    links?.entries.filter((entry) => !!single || isTicked(draft, entry, links.known.has(entry))) ??
    [];

  return {
    links,
    failure: reading?.status === 'failed' ? reading.message : undefined,
    single,
    form,
    probing,
    facts,
    ...many,
    probeSingle: () => setForcedUrl(url),
    setFirstShown,
    sizeOf,
    tickedCount: ticked.length,
    /** Of the ticked links, as far as it is known. */
    size: facts?.size ?? ticked.reduce((sum, entry) => sum + (sizeOf(entry) ?? 0), 0),
    isSizeComplete: ticked.every((entry) => sizeOf(entry) !== null),
  };
}

/** Only for a plain file does the server's answer describe what will be saved. */
function formOf(url: string): 'file' | 'video' | 'metalink' | 'remote' {
  if (!schemeOf(url)?.startsWith('http')) return 'remote';
  if (isMetalinkName(url)) return 'metalink';
  return isPlaylistName(url) ? 'video' : 'file';
}
