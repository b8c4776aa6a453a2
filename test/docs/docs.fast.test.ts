import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { defaultSettings } from '../../main/engine/core/store/default-settings.ts';
import { ERROR_CODES } from '../../shared/errors.ts';
import { anchors, linkTargets, readProse, ROOT, tableRows } from './markdown.ts';

const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name));

function asDocumented(value) {
  if (value === '') return '(empty)';
  if (typeof value !== 'string') return `\`${JSON.stringify(value)}\``;
  return `\`${value.replace(join(homedir(), '/'), '~/')}\``;
}

function defaultRows(settings, prefix = '') {
  return Object.entries(settings).flatMap(([name, value]) =>
    typeof value === 'object' && !Array.isArray(value)
      ? defaultRows(value, `${prefix}${name}.`)
      : [`\`${prefix}${name}\` ${asDocumented(value)}`],
  );
}

function isBroken(page, target) {
  const [file, anchor] = target.split('#');
  const path = file ? join(dirname(page), file) : page;
  if (!existsSync(join(ROOT, path))) return true;
  return anchor !== undefined && !anchors(readProse(path)).includes(anchor);
}

test('the settings page lists every setting once, with its default, and no others', () => {
  const rows = tableRows(readProse('docs/settings.md'), 'Setting');
  expect(rows.map(([name, value]) => `${name} ${value}`).sort()).toEqual(
    defaultRows(defaultSettings()).sort(),
  );
  expect(rows.filter((cells) => cells.includes(''))).toEqual([]);
});

test('the errors page explains every error code once, and no others', () => {
  const rows = tableRows(readProse('docs/errors.md'), 'Code');
  expect(rows.map(([code]) => code).sort()).toEqual(
    ERROR_CODES.map((code) => `\`${code}\``).sort(),
  );
  expect(rows.filter((cells) => cells.includes(''))).toEqual([]);
});

test.each(['README.md', ...PAGES])('every relative link and anchor in %s resolves', (page) => {
  const relative = linkTargets(readProse(page)).filter((target) => !/^[a-z]+:/.test(target));
  expect(relative.filter((target) => isBroken(page, target))).toEqual([]);
});

test('the link check tells a missing page or heading from one that exists', () => {
  const text =
    '[a](gone.md), [b](access.md#gone), [c](#gone), `[d](code)`, [`e`](access.md#http2), [f](#updates)';
  expect(linkTargets(text).filter((target) => isBroken('docs/settings.md', target))).toEqual([
    'gone.md',
    'access.md#gone',
    '#gone',
  ]);
});
