import { timingSafeEqual } from 'node:crypto';
import type { Socket } from 'node:net';
import type { EngineEvents, EventName } from '../../shared/api/index.ts';
import type { ErrorInfo } from '../../shared/errors.ts';

/** The socket carries one JSON object a line. Each side begins with its `hello`. */
export type ClientMessage =
  { type: 'hello'; token: string } | { type: 'call'; id: number; name: string; params: unknown };

export type OwnerMessage =
  | { type: 'hello'; token: string }
  | { type: 'result'; id: number; value: unknown }
  | { type: 'error'; id: number; error: ErrorInfo }
  | { type: 'event'; name: EventName; event: EngineEvents[EventName] }
  /** The owner leaves in good order: a call without an answer was never started. */
  | { type: 'goodbye' };

const MAX_HELLO_LENGTH = 1024;
export const MAX_MESSAGE_LENGTH = 256 * 1024 * 1024;

export function encode(message: ClientMessage | OwnerMessage): string {
  return `${JSON.stringify(message)}\n`;
}

function decode(line: string): { type?: unknown; token?: unknown } | null {
  try {
    const message: unknown = JSON.parse(line);
    return typeof message === 'object' ? message : null;
  } catch {
    return null;
  }
}

function isToken(given: unknown, token: string): boolean {
  if (typeof given !== 'string') return false;
  const [left, right] = [Buffer.from(given), Buffer.from(token)];
  return left.length === right.length && timingSafeEqual(left, right);
}

/** Hangs up on a peer that does not begin with the token, or sends anything but messages. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- each side names what its peer sends
export function receive<Message extends ClientMessage | OwnerMessage>(
  socket: Socket,
  token: string,
  onMessage: (message: Message) => void,
): void {
  let greeted = false;
  let unfinished = '';
  socket.setEncoding('utf8');
  // Every error is followed by `close`, which is where both sides react.
  socket.on('error', () => socket.destroy());
  socket.on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = unfinished + (lines[0] ?? '');
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      const message = decode(line);
      greeted ||= message?.type === 'hello' && isToken(message.token, token);
      if (!message || !greeted) {
        socket.destroy();
        return;
      }
      onMessage(message as Message);
    }
    if (unfinished.length > (greeted ? MAX_MESSAGE_LENGTH : MAX_HELLO_LENGTH)) socket.destroy();
  });
}
