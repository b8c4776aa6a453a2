// Preloaded in every process and thread under Wine, which would store an alternate data stream as a
// second file in the folder. This keeps it out of sight, under the inode of its file.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const STREAM = ':Zone.Identifier';

function storedAt(path) {
  if (typeof path !== 'string' || !path.endsWith(STREAM)) return path;
  const file = path.slice(0, -STREAM.length);
  // Windows creates the file along with its stream.
  if (!fs.existsSync(file)) fs.writeFileSync(file, '');
  return `${process.env.SLUICE_STREAMS}\\${fs.statSync(file).ino}`;
}

const [{ writeFile }, { readFileSync }] = [fs.promises, fs];
fs.promises.writeFile = (path, ...rest) => writeFile(storedAt(path), ...rest);
fs.readFileSync = (path, ...rest) => readFileSync(storedAt(path), ...rest);
syncBuiltinESMExports();
