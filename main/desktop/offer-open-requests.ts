import type { Desktop } from './desktop.ts';

const DOWNLOADABLE = /^(https?|s?ftp|ftps):/i;

/** Links and lists that Sluice is started with go to the add dialog, never straight to the queue. */
export function offerOpenRequests({ onOpen, present }: Desktop): void {
  let batch: { links: string[]; files: string[] } | undefined;
  onOpen((request) => {
    if (request.type === 'link' && !DOWNLOADABLE.test(request.url)) return;
    if (!batch) {
      const requests = (batch = { links: [], files: [] });
      setImmediate(() => {
        batch = undefined;
        present('desktop.command', { type: 'open', ...requests });
      });
    }
    if (request.type === 'link') batch.links.push(request.url);
    else batch.files.push(request.path);
  });
}
