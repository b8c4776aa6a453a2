import { createHash } from 'node:crypto';
import { hasCode } from '../../../../../shared/errors.ts';
import { inSlices } from '../../../../base/async/time-slice.ts';
import { piecesOf, type Piece } from './segments.ts';
import { damagedPlaylist, type Playlist } from './playlist.ts';
import type { StreamSource } from '../segment-fetcher.ts';
import { chooseVariants, type Variant } from './variants.ts';

export interface VideoPlan {
  pieces: Piece[];
  shape: string;
  height: number | undefined;
  /** Segments that the server itself marks as missing. */
  gaps: number;
  hasEndMark: boolean;
  /** Where the link's redirects led. */
  url: URL;
}

async function shapeOf(pieces: Piece[]): Promise<string> {
  const hash = createHash('sha256');
  await inSlices(pieces, (slice) => {
    const shapes = slice.map(({ track, seconds, range, startsRun }) => [
      track,
      seconds,
      range,
      startsRun,
    ]);
    hash.update(JSON.stringify(shapes));
  });
  return hash.digest('base64url');
}

/** Reads the playlists, and refuses what cannot be saved before any of it is fetched. */
export async function planVideo(source: StreamSource, maxHeight?: number): Promise<VideoPlan> {
  const first = await source.playlist(source.url);
  const [best, ...backups] = chooseVariants(first, maxHeight);
  let plan = planVariant(source, first, best);
  for (const backup of backups) {
    plan = plan.catch((error: unknown) => {
      if (!hasCode(error, 'not-found', 'forbidden', 'http-status', 'network', 'timeout'))
        throw error;
      return planVariant(source, first, backup);
    });
  }
  return plan;
}

async function planVariant(
  source: StreamSource,
  first: Playlist,
  variant: Variant | undefined,
): Promise<VideoPlan> {
  const mediaPlaylist = async (url: URL): Promise<Playlist> => {
    const playlist = await source.playlist(url, first);
    if (playlist.manifest.playlists) throw damagedPlaylist('variants');
    return playlist;
  };
  const tracks = [await piecesOf(variant ? await mediaPlaylist(variant.url) : first, 'main')];
  if (variant?.audioUrl)
    tracks.push(await piecesOf(await mediaPlaylist(variant.audioUrl), 'audio'));
  const pieces = tracks.flatMap((track) => track.pieces);
  const gaps = tracks.reduce((sum, track) => sum + track.gaps, 0);
  const hasEndMark = tracks.every((track) => track.hasEndMark);
  const shape = await shapeOf(pieces);
  return { pieces, shape, height: variant?.height, gaps, hasEndMark, url: first.url };
}
