import { describe, expect, test } from 'vitest';
import { lostFields, narrowings, type Schema } from './differences.ts';
import { RELEASES } from './releases.ts';
import * as surface from './surface.ts';

const missing = (released: string[], current: unknown) =>
  released.filter((name) => !(Array.isArray(current) && current.includes(name)));

describe.each(RELEASES)('what release $version offered', ({ recorded, upgrade }) => {
  test('every command keeps every option', async () => {
    const current = await surface.commandOptions(await upgrade());
    for (const [name, options] of Object.entries<string[]>(recorded.commandOptions))
      expect.soft(missing(options, current[name]), `sluice ${name}`).toEqual([]);
  });

  test('commands keep their exit status and their JSON fields', async () => {
    const current = await surface.actions(await upgrade());
    for (const [command, { status, lines }] of Object.entries(current)) {
      expect.soft(status, command).toBe(recorded.actions[command].status);
      expect.soft(lostFields(recorded.actions[command].lines, lines), command).toEqual([]);
    }
  });

  test('every error code remains', async () => {
    const current = await surface.errorCodes(await upgrade());
    expect(missing(recorded.errorCodes, current)).toEqual([]);
  });

  test('every engine method and every setting takes the values that it took', async () => {
    const current = await surface.engineParameters(await upgrade());
    const problems = Object.entries<Schema>(recorded.engineParameters).flatMap(([name, schema]) =>
      narrowings(schema, current[name] as Schema, name),
    );
    expect(problems).toEqual([]);
  });

  test("the engine's answers keep their fields", async () => {
    const current = await surface.engineResults(await upgrade());
    expect(lostFields(recorded.engineResults, current)).toEqual([]);
  });

  test('the RPC port keeps its methods, its notifications and the fields of its answers', async () => {
    const current = await surface.rpcResults(await upgrade());
    for (const list of ['system.listMethods', 'system.listNotifications'])
      expect(missing(recorded.rpcResults[list], current[list])).toEqual([]);
    expect(lostFields(recorded.rpcResults, current)).toEqual([]);
  });
});
