#!/usr/bin/env node
'use strict';

// better-sqlite3 needs Node-API 10, which came with Node 22.14. Without it, it segfaults.
const NEEDED_NODE_API = 10;
const LIFELINE_FD = 3;

function fail(message) {
  console.error(`sluice: ${message}`);
  process.exit(1);
}

/** The launcher holds the pipe's other end. Killing the launcher must kill the command too. */
function dieWithLauncher() {
  const { Socket } = require('node:net');
  const die = () => process.kill(process.pid, 'SIGKILL');
  new Socket({ fd: LIFELINE_FD }).on('error', die).on('end', die).resume().unref();
}

function relaunchOnPinnedNode(alreadyRelaunched) {
  const needed = `Node 22.14 or later is needed, and this is Node ${process.versions.node}.`;
  if (alreadyRelaunched) fail(needed);
  let node;
  try {
    node = require.resolve(`node/bin/node${process.platform === 'win32' ? '.exe' : ''}`);
  } catch {
    fail(needed);
  }
  const { spawn } = require('node:child_process');
  const signals = ['SIGINT', 'SIGTERM'];
  // On Windows the console tells the child itself, and `kill` would end it on the spot.
  const passOn = (signal) => process.platform === 'win32' || child.kill(signal);
  for (const signal of signals) process.on(signal, passOn);
  const child = spawn(node, [__filename, ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
    env: { ...process.env, SLUICE_RELAUNCHED: '1' },
  });
  child.on('error', (error) => fail(`${needed} ${node} did not start: ${error.message}`));
  child.on('exit', (status, signal) => {
    if (!signal) process.exit(status);
    for (const handled of signals) process.off(handled, passOn);
    process.exitCode = 1;
    process.kill(process.pid, signal);
  });
}

function runBundle() {
  require('node:module').enableCompileCache?.();
  let bundle;
  try {
    bundle = require.resolve('../dist/main/cli.cjs');
  } catch {
    fail('The command is not built yet. Run "npm run build".');
  }
  require(bundle);
}

const relaunched = process.env.SLUICE_RELAUNCHED === '1';
delete process.env.SLUICE_RELAUNCHED;
if (Number(process.versions.napi) < NEEDED_NODE_API) {
  relaunchOnPinnedNode(relaunched);
} else {
  if (relaunched) dieWithLauncher();
  runBundle();
}
