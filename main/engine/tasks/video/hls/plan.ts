import { createHash } from 'node:crypto';
import { hasCode } from '../../../../../shared/errors.ts';
import { inSlices } from '../../../../base/async/time-slice.ts';
import { piecesOf, type Piece } from './segments.ts';
import { damagedPlaylist, type Playlist } from './playlist.ts';
import type { StreamSource } from '../segment-fetcher.ts';
import { chooseVariants, type Variant } from './variants.ts';

/** The standard allows one, but some services put a master playlist in front of another's. */
const MAX_MASTER_PLAYLISTS = 3;

type ChosenVariant = Variant & { master: Playlist };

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
  return { ...(await planPlaylist(source, first, [], maxHeight)), url: first.url };
}

/** `chosen` are the variants that led to the playlist, the latest first. */
async function planPlaylist(
  source: StreamSource,
  playlist: Playlist,
  chosen: ChosenVariant[],
  maxHeight: number | undefined,
): Promise<Omit<VideoPlan, 'url'>> {
  const [best, ...backups] = chooseVariants(playlist, maxHeight);
  if (!best) return planTracks(source, playlist, chosen);
  if (chosen.length === MAX_MASTER_PLAYLISTS) throw damagedPlaylist('variants');
  const follow = async (variant: Variant) =>
    planPlaylist(
      source,
      await source.playlist(variant.url, playlist),
      [{ ...variant, master: playlist }, ...chosen],
      maxHeight,
    );
  let plan = follow(best);
  for (const backup of backups) {
    plan = plan.catch((error: unknown) => {
      if (!hasCode(error, 'not-found', 'forbidden', 'http-status', 'network', 'timeout'))
        throw error;
      return follow(backup);
    });
  }
  return plan;
}

async function planTracks(
  source: StreamSource,
  main: Playlist,
  chosen: ChosenVariant[],
): Promise<Omit<VideoPlan, 'url'>> {
  const tracks = [await piecesOf(main, 'main')];
  const withAudio = chosen.find(({ audioUrl }) => audioUrl);
  if (withAudio?.audioUrl) {
    const audio = await source.playlist(withAudio.audioUrl, withAudio.master);
    if (audio.manifest.playlists) throw damagedPlaylist('variants');
    tracks.push(await piecesOf(audio, 'audio'));
  }
  const pieces = tracks.flatMap((track) => track.pieces);
  const gaps = tracks.reduce((sum, track) => sum + track.gaps, 0);
  const hasEndMark = tracks.every((track) => track.hasEndMark);
  const height = chosen.find((variant) => variant.height)?.height;
  return { pieces, shape: await shapeOf(pieces), height, gaps, hasEndMark };
}
