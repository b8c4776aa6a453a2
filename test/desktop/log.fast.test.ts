import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { redact } from '../../shared/redact.ts';
import { logPath, RotatingLog } from '../../main/desktop/log/rotating-log.ts';
import { tempFolder } from '../support/files.ts';

test.each([
  'https://ann:hunter2@example.org/a.zip',
  'https://hunter2@example.org/a.zip',
  'sftp://ann:hunter2/x@example.org/a.zip',
  'sftp://ann:hunter2#x@example.org/a.zip',
  'ftp://ann:x@hunter2@example.org',
  'Failed (https://example.org/a.zip?X-Amz-Signature=hunter2).',
  'https://example.org/a.zip?hunter2',
  'https://example.org/a.zip#hunter2',
  'https://example.org/hunter2/a.zip',
  'https://example.org/a.zip;jsessionid=hunter2',
  'sluice://add?url=https%3A%2F%2Fexample.org%2F%3Fs%3Dhunter2',
  'GET /a.zip?sig=hunter2 HTTP/1.1',
  'Authorization: Basic hunter2',
  'set-cookie: a=b; session=hunter2',
  'X-Api-Key: hunter2',
  '{"accessToken":"hunter2"}',
  "{ headers: [\n  [ 'X-Custom', 'hunter2' ]\n] }",
  'refused Bearer hunter2hunter2',
  `${'x '.repeat(1990)}https://ann:hunter2@example.org/`,
])('the secret is removed from %.70j', (text) => {
  expect(redact(text)).not.toContain('hunter2');
});

test.each([
  [
    'From "https://ann:x@example.org:8443/a/b/c.zip?s=1".',
    'From "https://example.org:8443/…/c.zip?…".',
  ],
  ['https://example.org/@scope/a.tgz', 'https://example.org/…/a.tgz'],
  [
    'Task 3 failed (auth-required) The disk is full: /a/b.zip',
    'Task 3 failed (auth-required) The disk is full: /a/b.zip',
  ],
])('what helps to find a fault stays in %j', (text, kept) => {
  expect(redact(text)).toBe(kept);
});

test('the log keeps three files within their size, and the newest lines in order', async () => {
  const home = tempFolder();
  const log = new RotatingLog(home, 200);
  for (let line = 0; line < 40; line++) {
    log.write('info', `line ${line}`);
    await log.flushed();
  }
  expect(readdirSync(join(home, 'logs'))).toEqual(['sluice.1.log', 'sluice.2.log', 'sluice.log']);
  for (const age of [0, 1, 2]) expect(statSync(logPath(home, age)).size).toBeLessThanOrEqual(200);
  const numbers = (await log.lastLines(6)).map((line) => Number(line.split(' ').at(-1)));
  expect(numbers).toEqual([34, 35, 36, 37, 38, 39]);
});

test("a server's text can neither forge an entry nor reach the terminal", async () => {
  const home = tempFolder();
  const log = new RotatingLog(home);
  log.write('warn', 'a\x1b[2J\r\n2026-01-01T00:00:00.000Z info forged');
  await log.flushed();
  expect(readFileSync(logPath(home), 'utf8')).toMatch(/^\S+ warn a \[2J \n {2}2026.* forged\n$/);
});

test('a log that cannot be written stops nothing', async () => {
  const home = tempFolder();
  writeFileSync(join(home, 'logs'), 'in the way');
  const log = new RotatingLog(home);
  log.write('info', 'lost');
  expect(await log.lastLines(5)).toEqual([]);
});
