import type { IncomingMessage } from 'node:http';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';

/**
 * Rejects with `limit-exceeded` as soon as the body is known to be too long. The rest is thrown
 * away as it arrives: closing the socket instead would keep the answer from the sender.
 */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    function refuse(): void {
      request.off('data', keep).resume();
      reject(new SluiceError('limit-exceeded', msg('rpc.requestTooLarge', { limit: maxBytes })));
    }
    function keep(chunk: Buffer): void {
      bytes += chunk.length;
      if (bytes > maxBytes) refuse();
      else chunks.push(chunk);
    }
    request.on('data', keep).on('error', reject);
    request.on('end', () => resolve(Buffer.concat(chunks)));
    if (Number(request.headers['content-length']) > maxBytes) refuse();
  });
}
