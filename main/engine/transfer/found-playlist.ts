import type { HttpResponse } from '../http/client.ts';

/** Ends a file download whose link turned out to be a video playlist. The video task takes over. */
export class FoundPlaylist extends Error {
  /** Still unread, since the link may not answer twice. Whoever catches this closes its body. */
  readonly response: HttpResponse | undefined;

  constructor(response: HttpResponse | undefined) {
    super('The link leads to a video playlist.');
    this.response = response;
  }
}
