import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commands } from '../../main/cli/commands/index.ts';
import { FLAG_ADVICE } from '../../main/cli/usage/other-tools.ts';
import manifest from '../../package.json' with { type: 'json' };
import { Sandbox } from '../support/cli.ts';

test('lists every command in the help, and each explains itself', async () => {
  const box = await Sandbox.create();
  const help = await box.run('--help');
  expect(help.status).toBe(0);
  for (const name of Object.keys(commands)) {
    expect(help.stdout).toMatch(new RegExp(`^  ${name} +\\w`, 'm'));
    const own = await box.run(name, '--help');
    expect(own.status).toBe(0);
    expect(own.stdout).toContain(`Usage: sluice ${name} `);
  }
  expect((await box.run('--version')).stdout).toBe(`sluice ${manifest.version}\n`);
});

test('answers wrong usage with status 2 and the reason, before it touches anything', async () => {
  const box = await Sandbox.create();
  const link = box.serve('a.bin');
  const mistakes: [string[], string][] = [
    [[], 'Usage:'],
    [['constructor'], 'no command'],
    [['snyc', 'a', 'b'], 'Did you mean "sluice sync"?'],
    [['rm', '1'], 'Did you mean "sluice remove"?'],
    [['--verison'], 'Did you mean "sluice --version"?'],
    [['--json', 'ls'], 'Put the command before its options'],
    [[link, '--chekcsum', 'x'], 'Did you mean --checksum?\nSee "sluice get --help"'],
    [['sync', 'a', 'b', '--dry'], 'Did you mean --dry-run?'],
    [['sync', '--delete', 'a', 'b'], 'Use --mode mirror'],
    [['sync', '-avz', 'a', 'b'], 'no option -a. Leave it out'],
    [['sync', '--exclude-from=list', 'a', 'b'], 'with --exclude PATTERN'],
    [['copy', '--delete', 'a', 'b'], 'sluice sync A B --mode mirror'],
    [['-k', link], 'use --ca-file FILE'],
    [['get', link, '--limit-rate', '1M'], 'Use --limit RATE'],
    [['completions', 'csh'], 'not one of bash, zsh, fish'],
    [['get'], 'Give a link'],
    [['get', link, '--fast'], 'no option --fast'],
    [['get', link, '--json=no'], 'takes no value'],
    [['get', link, '-d', '--json'], '-d needs a value'],
    [['get', link, '-j', '0'], 'from 1 to 1000'],
    [['get', link, '-x', '17'], 'from 1 to 16'],
    [['get', link, '--retries', '-1'], 'whole number'],
    [['get', link, '--timeout', '0'], 'number of seconds'],
    [['get', link, '--limit', 'fast'], 'not a number of bytes'],
    [['get', link, '--checksum', 'sha256=abc'], '64 hexadecimal digits'],
    [['get', link, '-H', 'A: b\r\nC: d'], 'on one line'],
    [['get', link, '--on-conflict', 'merge'], 'rename, skip, replace'],
    [['get', link, `${link}?2`, '-o', 'one'], 'there are 2 links'],
    [['get', '-i', 'missing.txt'], 'Cannot read the list'],
    [['copy', 'alone'], 'folder to copy it into'],
    [['copy', 'file', ''], 'empty'],
    [['pause'], 'Give the ID'],
    [['cancel', '1.5'], 'not the ID'],
    [['list', 'all'], 'not an option'],
    [['serve', '--rpc-port', '70000'], 'from 0 to 65535'],
    [['serve', '--rpc-port', '0', '--rpc-secret', ''], 'empty'],
    [['serve', '--rpc-port', '0', '--rpc-listen', 'everywhere'], 'not an IP address'],
  ];
  for (const [args, reason] of mistakes) {
    const result = await box.run(...args);
    expect(result, args.join(' ')).toMatchObject({ status: 2, stdout: '' });
    expect(result.stderr).toContain(reason);
  }
  expect(existsSync(box.home)).toBe(false);
});

test('advises only about options that a command lacks, and recommends only ones that it has', async () => {
  const box = await Sandbox.create();
  for (const [name, table] of Object.entries(FLAG_ADVICE)) {
    const help = (await box.run(name, '--help')).stdout;
    const own = help.match(/(?<=^ +(-\w, )?)--?[\w-]+/gm) ?? [];
    for (const [flags, advice] of Object.entries(table)) {
      expect(own.filter((flag) => flags.split(' ').includes(flag))).toEqual([]);
      const recommended = advice.replace(/"sluice .*?"/g, '').match(/(?<= )--?[a-zA-Z][\w-]*/g);
      expect(own).toEqual(expect.arrayContaining([...(recommended ?? [])]));
    }
  }
});
