import type { PlaylistItem } from 'm3u8-parser';
import { linkIn, type Playlist } from './playlist.ts';

export interface Variant {
  url: URL;
  /** The playlist of its sound, where that is kept apart. */
  audioUrl: URL | undefined;
  height: number | undefined;
}

const heightOf = ({ attributes }: PlaylistItem): number => attributes.RESOLUTION?.height ?? 0;

/** The best variant that is no taller than `maxHeight`, or else the best of the smallest. */
export function chooseVariant(master: Playlist, maxHeight = Infinity): Variant | undefined {
  const { playlists = [], mediaGroups } = master.manifest;
  // A link that no tag introduces has no attributes.
  const all = playlists.filter((variant) => 'attributes' in variant);
  // Beside variants that have a picture, one without a size is sound alone.
  const pictured = all.filter(heightOf);
  const bestFirst = (pictured.length > 0 ? pictured : all).sort(
    (a, b) =>
      heightOf(b) - heightOf(a) || (b.attributes.BANDWIDTH ?? 0) - (a.attributes.BANDWIDTH ?? 0),
  );
  const smallest = bestFirst.at(-1);
  const limit = Math.max(maxHeight, smallest ? heightOf(smallest) : 0);
  const chosen = bestFirst.find((variant) => heightOf(variant) <= limit);
  if (!chosen) return undefined;
  const sounds = Object.values(mediaGroups?.AUDIO?.[chosen.attributes.AUDIO ?? ''] ?? {});
  const sound =
    sounds.find((each) => each.default) ?? sounds.find((each) => each.autoselect) ?? sounds[0];
  return {
    url: linkIn(master, chosen.uri),
    audioUrl: sound?.uri && sound.uri !== chosen.uri ? linkIn(master, sound.uri) : undefined,
    height: heightOf(chosen) || undefined,
  };
}
