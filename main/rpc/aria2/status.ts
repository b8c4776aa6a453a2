import type { ErrorCode } from '../../../shared/errors.ts';
import type { ByteRange, Task, TaskState } from '../../../shared/task.ts';
import type { Struct } from './call-params.ts';
import { STOPPED } from './task-pages.ts';

const STATUSES: Record<TaskState, string> = {
  running: 'active',
  waiting: 'waiting',
  paused: 'paused',
  done: 'complete',
  failed: 'error',
  cancelled: 'removed',
};

/** From "EXIT STATUS" in aria2's manual. Any other failure is 1. */
const ERROR_CODES: Partial<Record<ErrorCode, number>> = {
  timeout: 2,
  'not-found': 3,
  'too-slow': 5,
  network: 6,
  offline: 6,
  proxy: 6,
  truncated: 6,
  'disk-full': 9,
  'destination-exists': 13,
  'permission-denied': 16,
  'invalid-name': 16,
  io: 17,
  'folder-missing': 18,
  'host-not-found': 19,
  forbidden: 22,
  'http-status': 22,
  'bad-response': 22,
  'link-expired': 22,
  'too-many-redirects': 23,
  'auth-required': 24,
  'server-busy': 29,
  'checksum-mismatch': 32,
};
const REMOVED_CODE = 31;

const SMALLEST_PIECE = 1024 ** 2;
/** Sluice has no pieces of its own, so they grow with the file to keep the bitfield short. */
const MAX_PIECES = 4096;

function piecesOf({ totalBytes }: Task): { length: number; count: number } {
  let length = SMALLEST_PIECE;
  while ((totalBytes ?? 0) > length * MAX_PIECES) length *= 2;
  return { length, count: Math.ceil((totalBytes ?? 0) / length) };
}

/** One bit for each piece that has wholly arrived, the first piece in the highest bit. */
export function bitfieldOf(task: Task, segments: ByteRange[]): string {
  const { length, count } = piecesOf(task);
  const bits = Buffer.alloc(Math.ceil(count / 8));
  for (const { start, end } of segments) {
    const stop = end >= (task.totalBytes ?? 0) ? count : Math.floor(end / length);
    for (let piece = Math.ceil(start / length); piece < stop; piece++) {
      bits[piece >> 3] = (bits[piece >> 3] ?? 0) | (0x80 >> (piece % 8));
    }
  }
  return bits.toString('hex');
}

export function urisOf(task: Task, links: string[]): Struct[] {
  const hasStarted = task.path !== null || !['waiting', 'paused'].includes(task.state);
  return links.map((uri) => ({ status: hasStarted ? 'used' : 'waiting', uri }));
}

export function filesOf(task: Task, path: string, links: string[]): Struct[] {
  return [
    {
      index: '1',
      path,
      length: String(task.totalBytes ?? 0),
      completedLength: String(task.bytes),
      selected: 'true',
      uris: urisOf(task, links),
    },
  ];
}

function outcomeOf({ state, error }: Task): Struct {
  if (state === 'failed' && error) {
    return { errorCode: String(ERROR_CODES[error.code] ?? 1), errorMessage: error.message };
  }
  return { errorCode: String(state === 'cancelled' ? REMOVED_CODE : 0), errorMessage: '' };
}

/** The keys of `tellStatus` that need nothing but the task. */
export function plainStatusOf(task: Task, gid: string): Struct {
  const pieces = piecesOf(task);
  return {
    gid,
    status: STATUSES[task.state],
    totalLength: String(task.totalBytes ?? 0),
    completedLength: String(task.bytes),
    uploadLength: '0',
    downloadSpeed: String(Math.round(task.bytesPerSecond)),
    uploadSpeed: '0',
    pieceLength: String(pieces.length),
    numPieces: String(pieces.count),
    connections: String(task.connections),
    dir: task.dir,
    ...(STOPPED.includes(task.state) && outcomeOf(task)),
  };
}
