import type { Segment } from 'm3u8-parser';
import { SluiceError } from '../../../../../shared/errors.ts';
import type { ByteRange } from '../../../../../shared/task.ts';
import { msg } from '../../../../../shared/messages/message.ts';
import { inSlices } from '../../../../base/async/time-slice.ts';
import { exactHref } from '../../../../base/net/url.ts';
import { damagedPlaylist, linkIn, type Playlist } from './playlist.ts';

export type TrackName = 'main' | 'audio';

/** One request's worth of a video: a media segment, or the init section that some need first. */
export interface Piece {
  track: TrackName;
  isInit: boolean;
  link: string;
  range: ByteRange | undefined;
  key: { link: string; ivHex: string } | undefined;
  seconds: number;
  /** Its timestamps, and perhaps its encoding, do not follow on from the piece before. */
  startsRun: boolean;
}

type Resource = Pick<Segment, 'uri' | 'key'> & { byterange?: Partial<Segment['byterange']> };

function ivHexOf(iv: Uint32Array | undefined, sequenceNumber: number): string {
  const words = iv ? [...iv].map((word) => word.toString(16).padStart(8, '0')) : undefined;
  return words?.slice(-4).join('') ?? sequenceNumber.toString(16).padStart(32, '0');
}

function locate(playlist: Playlist, { uri, byterange, key }: Resource, sequenceNumber: number) {
  const { offset: start = 0, length = 0 } = byterange ?? {};
  if (byterange && !(length > 0 && start >= 0)) throw damagedPlaylist('range');
  return {
    link: exactHref(linkIn(playlist, uri)),
    range: byterange && { start, end: start + length },
    key: key && {
      link: key.uri.startsWith('data:') ? key.uri : exactHref(linkIn(playlist, key.uri)),
      ivHex: ivHexOf(key.iv, sequenceNumber),
    },
  };
}

/** Everything to fetch for a media playlist, in the order of the file. */
export async function piecesOf(
  playlist: Playlist,
  track: TrackName,
): Promise<{ pieces: Piece[]; gaps: number; hasEndMark: boolean }> {
  const { segments, endList, playlistType, mediaSequence = 0 } = playlist.manifest;
  if (!endList && playlistType !== 'VOD') {
    throw new SluiceError('unsupported', msg('video.live'));
  }
  const pieces: Piece[] = [];
  let gaps = 0;
  let isBroken = true;
  let currentInit: string | undefined;
  await inSlices(segments, (slice, offset) => {
    for (const [index, segment] of slice.entries()) {
      isBroken ||= segment.discontinuity === true;
      if ('custom' in segment) {
        gaps++;
        continue;
      }
      const sequenceNumber = mediaSequence + offset + index;
      const init = segment.map && locate(playlist, segment.map, sequenceNumber);
      const initName = init && `${init.range?.start} ${init.link}`;
      const startsRun = isBroken || initName !== currentInit;
      if (init && startsRun) pieces.push({ ...init, track, isInit: true, seconds: 0, startsRun });
      pieces.push({
        ...locate(playlist, segment, sequenceNumber),
        track,
        isInit: false,
        seconds: segment.duration || 0,
        startsRun: startsRun && !init,
      });
      [isBroken, currentInit] = [false, initName];
    }
  });
  if (pieces.length === 0) throw damagedPlaylist('empty');
  return { pieces, gaps, hasEndMark: endList === true };
}
