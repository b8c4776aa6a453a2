// What cannot run with Windows Node, by reason. A test that calls for a symbolic link, a mode, a
// signal or a Linux program is skipped and listed at that call, and needs no entry here.

/** Globs. */
export const UNSUPPORTED_FILES: Record<string, string[]> = {
  'They need ffmpeg for Windows.': ['test/engine/tasks/video/**'],
};

/** Each is a part of a test's full name, which starts with its file. */
export const UNSUPPORTED_TESTS: Record<string, string[]> = {
  'Windows has a named pipe in place of the socket.': ['keeps the socket private'],
  'Windows has no names that are not Unicode.': ['not UTF-8', 'empty folders and odd names'],
  'It needs the Linux program rsync.': ['rsync finds no difference'],
  "Wine has no stable birth times, which Sluice needs to know a read-only side's root.": [
    'mirror moves a renamed file or folder',
  ],
};
