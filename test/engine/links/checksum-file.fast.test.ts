import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { readChecksumFile } from '../../../main/engine/links/formats/checksum-file.ts';
import { sha256, tempFolder, writeTree } from '../../support/files.ts';

const at = (path: string) => ({ url: `http://h.test/pub/${path}?signed=1` });

test.each(['--text', '--binary', '--tag'])('reads what sha256sum %s writes', async (option) => {
  const names = ['a.iso', 'two  words (1) é.iso', 'back\\slash'];
  const cwd = writeTree(tempFolder(), Object.fromEntries(names.map((name) => [name, name])));
  const sums = execFileSync('sha256sum', [option, ...names.map((name) => `./${name}`)], { cwd });
  const checksumOf = await readChecksumFile(sums.toString());
  for (const name of names)
    expect(checksumOf(at(encodeURIComponent(name)), false)).toEqual({
      algorithm: 'sha256',
      hex: sha256(name),
    });
});

test('takes the strongest checksum from a signed file with several kinds', async () => {
  const checksumOf = await readChecksumFile(`-----BEGIN PGP SIGNED MESSAGE-----
Hash: SHA256

MD5 (a.iso) = ${'1'.repeat(32)}
SHA2-256(a.iso)= ${sha256('a').toUpperCase()}
SHA384 (a.iso) = ${'3'.repeat(96)}
BLAKE2b (a.iso) = ${'4'.repeat(128)}`);
  expect(checksumOf(at('a.iso'), false)).toEqual({ algorithm: 'sha256', hex: sha256('a') });
});

test('tells files of one name apart by their folders, and never guesses', async () => {
  const checksumOf = await readChecksumFile(
    ['kernel', 'arm/kernel', 'x86/boot', 'arm/boot']
      .map((path) => `${sha256(path)}  ${path}`)
      .join('\n'),
  );
  expect(checksumOf(at('arm/kernel'), false).hex).toBe(sha256('arm/kernel'));
  expect(checksumOf(at('kernel'), false).hex).toBe(sha256('kernel'));
  expect(checksumOf({ ...at('fetch.php'), name: 'x86/boot' }, false).hex).toBe(sha256('x86/boot'));
  expect(() => checksumOf(at('boot'), true)).toThrow('conflicting entries for "boot"');
  expect(() => checksumOf(at('other'), true)).toThrow('no entry for "other"');
});

test('takes a bare checksum only for a single link, and refuses a file without any', async () => {
  const checksumOf = await readChecksumFile(`${sha256('a')}  -\n`);
  expect(checksumOf(at('a.iso'), true).hex).toBe(sha256('a'));
  expect(() => checksumOf(at('a.iso'), false)).toThrow('no entry for');
  await expect(readChecksumFile('<html>Not found</html>')).rejects.toThrow('has no MD5');
});
