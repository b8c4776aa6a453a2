// Asks a build for everything that scripts and other programs can depend on. The same questions go
// to a release when it is recorded, and to this commit in the tests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { jsonLines, waitFor, type Installation } from './installation.ts';
import { writeDated } from './user-history.ts';

/** Commands that only show the stored state. */
const LISTINGS = [
  'settings',
  'list',
  'logins',
  'location list',
  'pairs',
  'runs',
  'runs --show 3',
  'versions notes',
  'versions photos backup',
  'conflicts notes',
];

const ACTIONS = [
  'get -d downloads http://{{server}}/small.txt',
  'get -d downloads http://{{server}}/missing.txt',
  'get -d downloads --dry-run http://{{server}}/small.txt',
  'get --no-such-option',
  'grab http://{{server}}/index.html',
  'copy photos stick',
  'location test nas',
  'location ls nas',
  'sync notes --dry-run',
  'sync notes',
  'undo notes',
  'resume 3',
];

const load = (user: Installation, path: string) =>
  import(pathToFileURL(join(user.checkout, path)).href);

async function answersTo(user: Installation, commands: string[]) {
  const answers: Record<string, { status: number | null; lines: unknown[] }> = {};
  for (const command of commands) {
    const args = [...user.localise(command).split(' '), '--json'];
    const { status, stdout } = await user.start(args).ended;
    answers[command] = { status, lines: jsonLines(user.generalise(stdout)) };
  }
  return answers;
}

export const listings = (user: Installation) => answersTo(user, LISTINGS);

export function actions(user: Installation) {
  writeDated(user.path('laptop/todo.txt'), 'Third todo.txt', 5);
  return answersTo(user, ACTIONS);
}

/** Each spelling of each option, followed by `=` if it takes a value. */
export async function commandOptions(user: Installation): Promise<Record<string, string[]>> {
  const commands = (await user.run(['--help'])).matchAll(/^ {2}([a-z][a-z-]*) {2}/gm);
  const options: Record<string, string[]> = {};
  for (const [, name = ''] of commands) {
    const rows = (await user.run([name, '--help'])).matchAll(/^ +(?:(-\w), )?(--[\w-]+)( \S)?/gm);
    options[name] = [...rows].flatMap(([, short, long, value]) =>
      [short, long].flatMap((spelling) => (spelling ? [spelling + (value ? '=' : '')] : [])),
    );
  }
  return options;
}

export async function errorCodes(user: Installation): Promise<string[]> {
  const { ERROR_CODES } = await load(user, 'shared/errors.ts');
  if (ERROR_CODES) return ERROR_CODES;
  // Release 0.1.0 has them only as a type.
  const source = readFileSync(join(user.checkout, 'shared/errors.ts'), 'utf8');
  const declaration = /type ErrorCode =[^;]+;/.exec(source)?.[0] ?? '';
  return [...declaration.matchAll(/\| '([a-z-]+)'/g)].map(([, code = '']) => code);
}

/** As JSON Schema. Those of `settings.update` are the settings. */
export async function engineParameters(user: Installation): Promise<Record<string, object>> {
  const { engineMethods } = await load(user, 'shared/api/index.ts');
  const options = { io: 'input', unrepresentable: 'any' };
  return Object.fromEntries(
    Object.keys(engineMethods).map((name) => {
      const { $schema: _, ...schema } = engineMethods[name].params.toJSONSchema(options);
      return [name, schema];
    }),
  );
}

export async function engineResults(user: Installation): Promise<Record<string, unknown>> {
  const page = { offset: 0, limit: 100 };
  const folders = { left: user.path('laptop'), right: user.path('drive') };
  const calls = {
    'engine.info': {},
    'queue.summary': {},
    'tasks.list': { selection: {}, ...page },
    'tasks.count': { selection: {} },
    'tasks.details': { id: 3 },
    'groups.list': {},
    'history.list': page,
    'access.logins': {},
    'access.protection': {},
    'sync.runChanges': { runId: 3, ...page },
    'sync.versions': { ...folders, search: '', ...page },
    'sync.subfolders': { ...folders, path: '' },
  };
  const { openEngine } = await load(user, 'main/engine/engine.ts');
  const engine = await openEngine({ home: user.path('data'), runs: 'own' });
  try {
    const results: Record<string, unknown> = {};
    for (const [name, params] of Object.entries(calls))
      results[name] = JSON.parse(user.generalise(JSON.stringify(await engine.call(name, params))));
    return results;
  } finally {
    await engine.close();
  }
}

export async function rpcResults(user: Installation): Promise<Record<string, unknown>> {
  const calls = {
    'system.listMethods': [],
    'system.listNotifications': [],
    'aria2.getVersion': [],
    'aria2.getGlobalStat': [],
    'aria2.getGlobalOption': [],
    'aria2.tellWaiting': [0, 10],
    'aria2.tellStopped': [0, 10],
  };
  const { child, output, ended } = user.start(['serve', '--rpc-port', '0', '--rpc-secret', 's']);
  try {
    const address = () => /http:\S+\/jsonrpc/.exec(output.stderr)?.[0];
    await waitFor('the RPC port', () => address() !== undefined);
    const results: Record<string, unknown> = {};
    for (const [method, params] of Object.entries(calls)) {
      const body = JSON.stringify({ id: 1, method, params: ['token:s', ...params] });
      const response = await fetch(address() ?? '', { method: 'POST', body });
      results[method] = JSON.parse(user.generalise(await response.text())).result;
    }
    return results;
  } finally {
    child.kill('SIGINT');
    await ended;
  }
}
