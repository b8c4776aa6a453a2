import type { Desktop } from './desktop.ts';

const DOWNLOADABLE = /^(https?|s?ftp|ftps):/i;

/** Links and lists that Sluice is started with go to the add dialog, never straight to the queue. */
export function offerOpenRequests({ onOpen, present }: Desktop): void {
  let gathered: { links: string[]; files: string[] } | undefined;
  onOpen((opening) => {
    if (opening.type === 'link' && !DOWNLOADABLE.test(opening.url)) return;
    if (!gathered) {
      const together = (gathered = { links: [], files: [] });
      setImmediate(() => {
        gathered = undefined;
        present('desktop.command', { type: 'open', ...together });
      });
    }
    if (opening.type === 'link') gathered.links.push(opening.url);
    else gathered.files.push(opening.path);
  });
}
