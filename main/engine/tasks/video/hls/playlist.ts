import { Parser, type Manifest } from 'm3u8-parser';
import { messageOf, SluiceError } from '../../../../../shared/errors.ts';
import { tooMany } from '../../../../base/text/limits.ts';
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

export function drmRefusal(): SluiceError {
  return new SluiceError('unsupported', 'The video is protected by DRM, so it cannot be saved.');
}

export function damagedPlaylist(finding: string): SluiceError {
  return new SluiceError('bad-response', `The playlist is damaged: ${finding}`);
}

/** The parser passes over keys that it does not understand, which would save scrambled video. */
function checkedKeyTag(line: string): string {
  const method = /METHOD="?([\w-]+)/.exec(line)?.[1];
  if (method === 'NONE') return line;
  const format = /KEYFORMAT="?([^",]*)/.exec(line)?.[1] ?? 'identity';
  if (format !== 'identity' || /URI="skd:/.test(line)) throw drmRefusal();
  if (method !== 'AES-128') {
    throw new SluiceError(
      'unsupported',
      `The video is encrypted with ${method ?? 'an unnamed method'}, as DRM systems do. Only AES-128 can be saved.`,
    );
  }
  if (!/URI="?[^",]/.test(line)) throw damagedPlaylist('a key has no link.');
  // It also misreads an IV whose leading zeros are left out.
  return line.replace(
    /(?<=[:,]\s*IV=)0x([\da-f]+)/i,
    (_, hex: string) => `0x${hex.padStart(32, '0')}`,
  );
}

function notAPlaylist(text: string): SluiceError {
  return /^\s*</.test(text)
    ? new SluiceError('link-expired', 'The link returned a web page instead of the playlist.')
    : new SluiceError(
        'bad-response',
        'The link is not an HLS playlist. To keep it as it is, download it as a file (--as file).',
      );
}

/** `parent` is the playlist that led here, whose variables this one may import. */
export async function parsePlaylist(text: string, url: URL, parent?: Playlist): Promise<Playlist> {
  if (!/^\s*#EXTM3U/.test(text) || !text.includes('#EXT-X-')) throw notAPlaylist(text);
  const mainDefinitions = parent?.manifest.definitions as Record<string, string> | undefined;
  const parser = new Parser({ uri: url.href, mainDefinitions });
  parser.addParser({ expression: /^#EXT-X-GAP$/, customType: 'gap', segment: true });
  let [links, variables] = [0, 0];
  await forEachLine(text, (raw, number) => {
    const line = raw.trim();
    if (line === '' || (line.startsWith('#') && !USED_TAG.test(line))) return undefined;
    if (line.length > MAX_TAG_LENGTH)
      throw tooMany("A playlist's line", MAX_TAG_LENGTH, 'characters');
    if (!line.startsWith('#') && ++links > MAX_SEGMENTS)
      throw tooMany('A playlist', MAX_SEGMENTS, 'segments');
    if (line.startsWith('#EXT-X-DEFINE') && (++variables > MAX_VARIABLES || line.includes('{$')))
      throw tooMany('A playlist', MAX_VARIABLES, 'variables, none made of others');
    const checked = line.startsWith('#EXT-X-KEY') ? checkedKeyTag(line) : line;
    try {
      parser.push(`${checked}\n`);
    } catch (error) {
      throw damagedPlaylist(`line ${number} cannot be read (${messageOf(error)}).`);
    }
    return undefined;
  });
  parser.end();
  return { url, manifest: parser.manifest };
}

/** A playlist may lead only to the web, never to a local file. */
export function linkIn({ url }: Playlist, reference: string): URL {
  const link = URL.canParse(reference, url.href) ? new URL(reference, url) : undefined;
  if (link?.protocol === 'http:' || link?.protocol === 'https:') return link;
  throw damagedPlaylist('it points to something that is not a web link.');
}
