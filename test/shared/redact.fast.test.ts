import { expect, test } from 'vitest';
import { redact, withoutCredentials } from '../../shared/redact.ts';

test.each([
  ['https://me:hunter2@host/a', 'https://host/a'],
  ['https://token@host/@scope/a?to=a@b', 'https://host/@scope/a?to=a@b'],
  ['https://me:a@b@host:8443', 'https://host:8443'],
  ['http://me:hun/ter#2?@host/a', 'http://host/a'],
  ['sftp://me:/hunter2@host/a', 'sftp://host/a'],
  [' HTTP:\\\\me:hunter2@host\\a', ' HTTP:\\\\host\\a'],
  ['http:me:hunter2@host', 'http:host'],
  ['ht tp://me:hunter2@host', 'ht tp://host'],
  ['//me:hunter2@host/a', '//host/a'],
  ['me:hunter2@host/a', 'host/a'],
  ['u:hunter2@host/a', 'host/a'],
  ['s3://b?endpoint=http://ann:hunter2@h', 's3://b?endpoint=http://h'],
  [
    's3://b?region=x&endpoint=https://ann:hun/t&er@h:9&a=b',
    's3://b?region=x&endpoint=https://h:9&a=b',
  ],
  ['s3://me:hunter2@b?endpoint=ann:hunter2@h', 's3://b?endpoint=h'],
  ['s3://b?endpoint=http%3A%2F%2Fann%3Ahunter2%40h', 's3://b?endpoint=http%3A%2F%2Fh'],
  ['dav://me:hunter2@[::1]:80/a', 'dav://[::1]:80/a'],
])('%s is shown without its login', (text, shown) => {
  expect(withoutCredentials(text)).toBe(shown);
});

test.each([
  'C:\\Users\\me@example.org\\a.txt',
  'c:/Users/me@example.org/icon@2x.png',
  'D:\\icon@2x.png',
  '\\\\nas\\share\\me@example.org',
  '\\\\?\\C:\\a@b',
  '/home/me/10:30@work',
  './a:b@c',
  '~/icon@2x.png',
  'icon@2x.png',
  'me@host:backup',
  'nas:photos/icon@2x.png',
  'http://host:8080/@scope/a',
  'sftp://host:22/icon@2x.png',
  'sftp://host/me%40example.org',
  'https://host/go?to=http://a:b@c',
])('%s holds no password, and is left whole', (text) => {
  expect(withoutCredentials(text)).toBe(text);
});

test('a log line keeps a Windows path with an @', () => {
  const line = 'Cannot write C:\\Users\\me@example.org\\icon@2x.png now';
  expect(redact(line)).toBe(line);
});
