import { Parser, type Manifest } from 'm3u8-parser';
import { SluiceError } from '../../../../../shared/errors.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import { resolveLink } from '../../../../base/net/url.ts';
import { limitExceeded } from '../../../../base/text/limits.ts';
import { forEachLine } from '../../../../base/text/text-slices.ts';

export const MAX_PLAYLIST_BYTES = 32 << 20;
export const MAX_SEGMENTS = 200_000;
const MAX_TAG_LENGTH = 16_384;
const MAX_VARIABLES = 100;
/** The parser is given no others: they say nothing about the file, and some are costly. */
const USED_TAG =
  /^#EXT(?:INF|-X-(?:BYTERANGE|DEFINE|DISCONTINUITY|ENDLIST|GAP|KEY|MAP|MEDIA|MEDIA-SEQUENCE|PLAYLIST-TYPE|STREAM-INF))(?::|$)/;

export interface Playlist {
  /** What its links are relative to. */
  url: URL;
  manifest: Manifest;
}

export interface PlaylistText {
  text: string;
  url: URL;
  /** The response had a length or chunks, so a cut on the way would have been noticed. */
  isFramed: boolean;
}

export function drmRefusal(): SluiceError {
  return new SluiceError('unsupported', msg('video.drm'));
}

export function damagedPlaylist(
  fault: 'key-method' | 'key-link' | 'link' | 'range' | 'empty' | 'variants',
): SluiceError {
  return new SluiceError('bad-response', msg(`video.damaged.${fault}`));
}

function isDrmKeyTag(line: string): boolean {
  const format = /KEYFORMAT="?([^",]*)/.exec(line)?.[1] ?? 'identity';
  return !/METHOD="?NONE/.test(line) && (format !== 'identity' || /URI="skd:/.test(line));
}

/** The parser passes over keys that it does not understand, which would save scrambled video. */
function checkedKeyTag(line: string): string {
  const method = /METHOD="?([\w-]+)/.exec(line)?.[1];
  if (method === 'NONE') return line;
  if (method === undefined) throw damagedPlaylist('key-method');
  if (method !== 'AES-128') {
    throw new SluiceError('unsupported', msg('video.encrypted', { method }));
  }
  if (!/URI="?[^",]/.test(line)) throw damagedPlaylist('key-link');
  // It also misreads an IV whose leading zeros are left out.
  return line.replace(
    /(?<=[:,]\s*IV=)0x([\da-f]+)/i,
    (_, hex: string) => `0x${hex.padStart(32, '0')}`,
  );
}

function notAPlaylist(text: string): SluiceError {
  return /^\s*</.test(text)
    ? new SluiceError('link-expired', msg('video.page-for-playlist'))
    : new SluiceError('bad-response', msg('video.not-a-playlist'));
}

/** `parent` is the playlist that led here, whose variables this one may import. */
export async function parsePlaylist(
  { text, url, isFramed }: PlaylistText,
  parent?: Playlist,
): Promise<Playlist> {
  if (!/^\s*#EXTM3U/.test(text) || !text.includes('#EXT-X-')) throw notAPlaylist(text);
  const mainDefinitions = parent?.manifest.definitions as Record<string, string> | undefined;
  const parser = new Parser({ uri: url.href, mainDefinitions });
  parser.addParser({ expression: /^#EXT-X-GAP$/, customType: 'gap', segment: true });
  let [links, variables] = [0, 0];
  // Keys of several formats can apply to one segment, and any of them opens it (RFC 8216, 4.3.2.4).
  let keys = { drm: false, plain: false };
  await forEachLine(text, (raw, number) => {
    const line = raw.trim();
    if (line === '' || (line.startsWith('#') && !USED_TAG.test(line))) return undefined;
    if (line.length > MAX_TAG_LENGTH)
      throw limitExceeded('too-many.playlist-characters', MAX_TAG_LENGTH);
    if (!line.startsWith('#') && ++links > MAX_SEGMENTS)
      throw limitExceeded('too-many.playlist-segments', MAX_SEGMENTS);
    if (line.startsWith('#EXT-X-DEFINE') && (++variables > MAX_VARIABLES || line.includes('{$')))
      throw limitExceeded('too-many.playlist-variables', MAX_VARIABLES);
    if (!line.startsWith('#') && keys.drm && !keys.plain) throw drmRefusal();
    const isKey = line.startsWith('#EXT-X-KEY');
    if (isKey && isDrmKeyTag(line)) return void (keys.drm = true);
    const checked = isKey ? checkedKeyTag(line) : line;
    if (isKey)
      keys = /METHOD="?NONE/.test(line) ? { drm: false, plain: false } : { ...keys, plain: true };
    try {
      parser.push(`${checked}\n`);
    } catch (error) {
      throw new SluiceError('bad-response', msg('video.damaged.line', { line: number }), {
        cause: error,
      });
    }
    return undefined;
  });
  parser.end();
  const { manifest } = parser;
  // Some finished videos have no end mark. A tag that introduces nothing is a sure sign of a cut.
  const lastLine = text.trimEnd().slice(text.trimEnd().lastIndexOf('\n') + 1);
  const lacksEnd = manifest.playlistType === 'VOD' && !manifest.endList;
  const isCut = lacksEnd
    ? !isFramed || lastLine.startsWith('#')
    : /^#EXT-X-STREAM-INF/.test(lastLine);
  if (isCut) throw new SluiceError('truncated', msg('video.playlist-cut'), { retryable: true });
  return { url, manifest };
}

/** A playlist may lead only to the web, never to a local file. */
export function linkIn({ url }: Playlist, reference: string): URL {
  const link = URL.canParse(reference, url.href) ? resolveLink(reference, url) : undefined;
  if (link?.protocol === 'http:' || link?.protocol === 'https:') return link;
  throw damagedPlaylist('link');
}
