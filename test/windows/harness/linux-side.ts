// The test servers are Linux programs. A test under Wine has its calls to start and to control them
// made here, through files in a folder that both sides see.
import { readdirSync, readFileSync, renameSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Call {
  /** An export of a module (as this file would import it), or a function that an earlier call returned. */
  target: { module: string; name: string } | { handle: number };
  args: unknown[];
}

export interface Reply {
  value?: unknown;
  error?: string;
  isAsync: boolean;
}

type Callable = (...args: unknown[]) => unknown;

const WINDOWS_SCRATCH = 'Z:\\tmp';

export function serveLinuxCalls(scratch: string): void {
  const folder = join(scratch, 'calls');
  const handles: Callable[] = [];
  // The caller removes its file: Wine fails a rename whose target goes in the same instant.
  const taken = new Set<string>();

  /** Paths also occur inside text, such as nginx directives. */
  function fromWindows(_: string, value: unknown): unknown {
    if (typeof value !== 'string') return value;
    const path = value.startsWith(WINDOWS_SCRATCH) ? /^Z:\\tmp(.*)/s : /Z:\\tmp([^\s"]*)/g;
    return value.replace(path, (_, rest: string) => scratch + rest.replaceAll('\\', '/'));
  }

  function toWindows(this: unknown, _: string, value: unknown): unknown {
    if (typeof value === 'function') return { $handle: handles.push(value.bind(this)) - 1 };
    if (typeof value === 'string' && value.startsWith(scratch))
      return WINDOWS_SCRATCH + value.slice(scratch.length).replaceAll('/', '\\');
    // Instances of classes, such as an S3 client, stay here.
    const prototype = typeof value === 'object' && value && Object.getPrototypeOf(value);
    return prototype && prototype !== Object.prototype && !Array.isArray(value) ? undefined : value;
  }

  async function answer({ target, args }: Call): Promise<Reply> {
    let result: unknown;
    try {
      const callable =
        'handle' in target ? handles[target.handle] : (await import(target.module))[target.name];
      result = callable(...args.map((arg) => arg ?? undefined));
      return { value: await result, isAsync: result instanceof Promise };
    } catch (error) {
      return { error: String(error), isAsync: result instanceof Promise };
    }
  }

  watch(folder, () => {
    for (const name of readdirSync(folder).filter((file) => file.endsWith('.call'))) {
      if (taken.has(name)) continue;
      taken.add(name);
      const path = join(folder, name);
      const call = JSON.parse(readFileSync(path, 'utf8'), fromWindows) as Call;
      void answer(call).then((reply) => {
        writeFileSync(`${path}.new`, JSON.stringify(reply, toWindows));
        renameSync(`${path}.new`, `${path}.reply`);
      });
    }
  });
}
