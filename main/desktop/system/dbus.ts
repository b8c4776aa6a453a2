import { runProgram } from '../../base/child-process.ts';

const TIMEOUT_MS = 2000;

export interface DbusCall {
  bus: 'session' | 'system';
  service: string;
  path: string;
  interface: string;
  method: string;
  /** Only strings. */
  args: string[];
}

/** Calls a method that returns one number or boolean. Null if there is no answer. */
export async function callDbus(call: DbusCall): Promise<string | null> {
  const { bus, service, path, method, args } = call;
  // A system has one of these tools or both.
  const commands = {
    'dbus-send': [
      ...[`--${bus}`, '--print-reply', `--dest=${service}`, path, `${call.interface}.${method}`],
      ...args.map((arg) => `string:${arg}`),
    ],
    busctl: [
      ...[bus === 'session' ? '--user' : '--system', 'call', service, path, call.interface, method],
      ...['s'.repeat(args.length), ...args],
    ],
  };
  for (const [program, programArgs] of Object.entries(commands)) {
    const reply = await runProgram(program, programArgs, { timeout: TIMEOUT_MS }).catch(() => null);
    // Both print the value last.
    if (reply) return reply.stdout.trim().split(/\s+/).at(-1) ?? null;
  }
  return null;
}

/** Of a system service's main object. */
export function systemProperty(service: string, name: string): Promise<string | null> {
  return callDbus({
    ...{ bus: 'system', service, path: `/${service.replaceAll('.', '/')}` },
    ...{ interface: 'org.freedesktop.DBus.Properties', method: 'Get', args: [service, name] },
  });
}
