import { settingsMethods } from '../../../shared/api/settings.ts';
import { parseCall } from '../../../shared/api/parse-call.ts';
import { parseBytes } from '../../../shared/parse-bytes.ts';
import type { Settings } from '../../../shared/settings.ts';
import { defineCommand } from '../command.ts';
import { EXIT, UsageError } from '../exit-status.ts';
import { flag } from '../options.ts';
import { alignColumns } from '../output/columns.ts';
import { printJson, printLine } from '../output/streams.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { closest } from '../usage/closest.ts';
import { withEngine } from '../with-engine.ts';
import { toLocalPath } from '../address-operand.ts';

/** Settings whose values are not written as JSON. */
const READERS: Record<string, (given: string) => unknown> = {
  speedLimit: parseBytes,
  slowSpeedLimit: parseBytes,
  downloadDir: toLocalPath,
};

function isGroup(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Members of a group get dotted names, such as `retry.retries`. */
function flatten(settings: Settings): Map<string, unknown> {
  return new Map(
    Object.entries(settings).flatMap(([name, value]: [string, unknown]): [string, unknown][] =>
      isGroup(value)
        ? Object.entries(value).map(([member, inner]) => [`${name}.${member}`, inner])
        : [[name, value]],
    ),
  );
}

function readValue(name: string, given: string, current: unknown): unknown {
  const read = READERS[name];
  if (read) return read(given);
  if (typeof current === 'string') return given;
  try {
    return JSON.parse(given);
  } catch {
    throw new UsageError(
      `"${given}" is not a valid value for ${name}, which is now ${show(current)}.`,
    );
  }
}

function changeFor(settings: Record<string, unknown>, name: string, value: unknown) {
  const [group = name, member] = name.split('.');
  const members = settings[group];
  const change = { [group]: member && isGroup(members) ? { ...members, [member]: value } : value };
  // An engine in this process trusts its callers.
  return parseCall(settingsMethods, 'settings.update', change).params as Partial<Settings>;
}

function show(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export const command = defineCommand({
  summary: 'Show the settings, or change one',
  operands: '[NAME [VALUE]]',
  details:
    'The app uses the same settings, and a change applies at once.\nExample: sluice settings speedLimit 2M',
  options: { json: flag('Print JSON') },

  run({ json }, [name, given, ...extra]) {
    if (extra.length > 0) throw new UsageError('Give one name and one value.');
    return withEngine(async (engine) => {
      const settings = await retryAcrossOwners(() => engine.call('settings.get', {}));
      const values = flatten(settings);
      if (name === undefined) {
        if (json) printJson(settings);
        else alignColumns([...values].map(([key, value]) => [key, show(value)])).forEach(printLine);
        return EXIT.done;
      }
      if (!values.has(name)) {
        const meant = closest(name, [...values.keys()]);
        const advice = meant ? `Did you mean ${meant}?` : '"sluice settings" lists them.';
        throw new UsageError(`There is no setting "${name}". ${advice}`);
      }
      let value = values.get(name);
      if (given !== undefined) {
        const change = changeFor(settings, name, readValue(name, given, value));
        value = flatten(await retryAcrossOwners(() => engine.call('settings.update', change))).get(
          name,
        );
      }
      if (json) printJson(value);
      else printLine(show(value));
      return EXIT.done;
    });
  },
});
