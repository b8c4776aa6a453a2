import type { PlaylistItem } from 'm3u8-parser';
import { linkIn, type Playlist } from './playlist.ts';

export interface Variant {
  url: URL;
  /** The playlist of its sound, where that is kept apart. */
  audioUrl: URL | undefined;
  height: number | undefined;
}

const MAX_BACKUPS = 3;

const heightOf = ({ attributes }: PlaylistItem): number => attributes.RESOLUTION?.height ?? 0;

const bandwidthOf = ({ attributes }: PlaylistItem): number => attributes.BANDWIDTH ?? 0;

const SOUND_CODEC = /^\s*(?:mp4a|[ae]c-[34]|opus|flac|alac|mp3)/i;

function isSoundOnly({ attributes: { CODECS } }: PlaylistItem): boolean {
  return typeof CODECS === 'string' && CODECS.split(',').every((codec) => SOUND_CODEC.test(codec));
}

/**
 * The best variant that is no taller than `maxHeight`, or else the best of the smallest. Its
 * backups follow: the variants of the same height and bandwidth.
 */
export function chooseVariants(master: Playlist, maxHeight = Infinity): Variant[] {
  const { playlists = [] } = master.manifest;
  // A link that no tag introduces has no attributes.
  const all = playlists.filter((variant) => 'attributes' in variant);
  // Beside variants that have a picture, one without a size is sound alone.
  const pictured = all.some(heightOf)
    ? all.filter(heightOf)
    : all.filter((variant) => !isSoundOnly(variant));
  const bestFirst = (pictured.length > 0 ? pictured : all).sort(
    (a, b) => heightOf(b) - heightOf(a) || bandwidthOf(b) - bandwidthOf(a),
  );
  const smallest = bestFirst.at(-1);
  const limit = Math.max(maxHeight, smallest ? heightOf(smallest) : 0);
  const chosen = bestFirst.find((variant) => heightOf(variant) <= limit);
  if (!chosen) return [];
  return bestFirst
    .filter(
      (each) => heightOf(each) === heightOf(chosen) && bandwidthOf(each) === bandwidthOf(chosen),
    )
    .slice(0, 1 + MAX_BACKUPS)
    .map((each) => variantOf(master, each));
}

function variantOf(master: Playlist, chosen: PlaylistItem): Variant {
  const { mediaGroups } = master.manifest;
  const sounds = Object.values(mediaGroups?.AUDIO?.[chosen.attributes.AUDIO ?? ''] ?? {});
  const sound =
    sounds.find((each) => each.default) ?? sounds.find((each) => each.autoselect) ?? sounds[0];
  return {
    url: linkIn(master, chosen.uri),
    audioUrl: sound?.uri && sound.uri !== chosen.uri ? linkIn(master, sound.uri) : undefined,
    height: heightOf(chosen) || undefined,
  };
}
