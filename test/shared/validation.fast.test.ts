import { expect, test } from 'vitest';
import { engineMethods } from '../../shared/api/index.ts';
import { parseCall } from '../../shared/api/parse-call.ts';
import { ERROR_CODES, toErrorInfo } from '../../shared/errors.ts';

function refusal(name: string, params: unknown) {
  try {
    parseCall(engineMethods, name, params);
  } catch (error) {
    return toErrorInfo(error);
  }
  return undefined;
}

test.each([
  [{ maxTasks: 0 }, 'maxTasks. It must be at least 1.'],
  [{ maxTasks: 5000 }, 'maxTasks. It must be at most 1,000.'],
  [{ maxTasks: 1.5 }, 'maxTasks. It must be a whole number.'],
  [{ maxTasks: '3' }, 'maxTasks. It must be a number.'],
  [{ speedLimit: NaN }, 'speedLimit. It must be a number.'],
  [{ stallTimeoutMs: 0 }, 'stallTimeoutMs. It must be more than 0.'],
  [{ http2: 'yes' }, 'http2. It must be true or false.'],
  [{ theme: 'blue' }, 'theme. It must be one of: system, light, dark.'],
  [{ downloadDir: '' }, 'downloadDir. It cannot be empty.'],
  [{ queues: {} }, 'queues. It must be a list.'],
  [{ queues: [{ name: 'a' }] }, 'queues.0.maxTasks. A value is required.'],
  [{ caFile: 'ca.pem' }, 'caFile. Give the full path of the file.'],
  [
    { proxy: 'ftp://me:hunter2@host' },
    'proxy. "ftp://host" is not a proxy. Write http://, https:// or socks5://, then host:port.',
  ],
])('the setting %j is refused in plain words', (change, words) => {
  expect(refusal('settings.update', change)).toMatchObject({
    code: 'invalid-input',
    message: `Invalid value for ${words}`,
  });
});

test('an unknown field is named', () => {
  expect(refusal('settings.update', { colour: 1 })?.message).toBe(
    'Invalid value. There is no field "colour".',
  );
});

test("no method answers nonsense in zod's own words", () => {
  const fields = ['id', 'ids', 'selection', 'items', 'setup', 'to', 'login', 'listing', 'changes'];
  const values = [null, -1, 'x', [null], {}];
  const calls = [...values, ...values.flatMap((value) => fields.map((key) => ({ [key]: value })))];
  const refusals = Object.keys(engineMethods).flatMap((name) =>
    calls.flatMap((params) => refusal(name, params) ?? []),
  );
  expect(refusals.length).toBeGreaterThan(1000);
  const raw = /Invalid (input|option|string)|Too (big|small)|Unrecognized|\{"key"/;
  expect(refusals.filter(({ message }) => raw.test(message))).toEqual([]);
});

test('no error code is listed twice', () => {
  expect([...new Set(ERROR_CODES)]).toEqual(ERROR_CODES);
});
