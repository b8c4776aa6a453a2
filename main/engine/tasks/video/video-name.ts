import { fitName } from '../../../base/fs/file-names.ts';
import { nameInLink } from '../../http/file-name.ts';

const SAYS_NOTHING = /^(?:index|master|playlist|manifest|main|stream|prog_index|hls|)$/i;

/** `talks/keynote/index.m3u8` becomes `keynote.ts`. */
export function videoName(playlist: URL, extension: string): string {
  const own = nameInLink(playlist).replace(/\.(?:m3u8?|txt|php|aspx?)$/i, '');
  const folder = new URL('.', playlist);
  folder.pathname = folder.pathname.slice(0, -1);
  const stem = (SAYS_NOTHING.test(own) && nameInLink(folder)) || own || 'video';
  return fitName(`${stem.replace(/\.(?:mp4|m4v|mov|mkv|ts|ism|smil)$/i, '')}.${extension}`);
}
