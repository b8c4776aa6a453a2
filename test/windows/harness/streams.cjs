// Preloaded in every process and thread under Wine, which would store an alternate data stream as a
// second file in the folder. This keeps it out of sight, under the inode of its file.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const STREAM = ':Zone.Identifier';

function storedAt(path, { create }) {
  if (typeof path !== 'string' || !path.endsWith(STREAM)) return path;
  const file = path.slice(0, -STREAM.length);
  // Windows creates the file along with its stream.
  if (create && !fs.existsSync(file)) fs.writeFileSync(file, '');
  return `${process.env.SLUICE_STREAMS}\\${fs.statSync(file).ino}`;
}

for (const [owner, name, create] of [
  [fs, 'readFileSync', false],
  [fs, 'writeFileSync', true],
  [fs.promises, 'writeFile', true],
]) {
  const original = owner[name];
  owner[name] = (path, ...rest) => original(storedAt(path, { create }), ...rest);
}
syncBuiltinESMExports();
