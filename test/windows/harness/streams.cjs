// Preloaded in every process and thread under Wine, which would store an alternate data stream as a
// second file in the folder. This keeps it out of sight, under the inode of its file.
const { statSync, promises } = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const STREAM = ':Zone.Identifier';
const { writeFile } = promises;

promises.writeFile = async (path, ...rest) => {
  if (!String(path).endsWith(STREAM)) return writeFile(path, ...rest);
  const { ino } = statSync(path.slice(0, -STREAM.length));
  return writeFile(`${process.env.SLUICE_STREAMS}\\${ino}`, ...rest);
};
syncBuiltinESMExports();
