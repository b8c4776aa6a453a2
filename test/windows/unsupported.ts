// What cannot run with Windows Node, by reason. A test that calls for a symbolic link, a mode, a
// signal or a Linux program is skipped and listed at that call, and needs no entry here.

/** Globs. */
export const UNSUPPORTED_FILES: Record<string, string[]> = {
  'Sluice stages no whole folders where case is folded.': [
    'test/engine/backends/local/staged-folder.test.ts',
  ],
  'They need ffmpeg for Windows.': ['test/engine/tasks/video/**'],
};

/** Each is a part of a test's full name, which starts with its file. */
export const UNSUPPORTED_TESTS: Record<string, string[]> = {
  'Windows has a named pipe in place of the socket.': ['keeps the socket private'],
  'Windows has no names that are not Unicode.': ['not UTF-8', 'empty folders and odd names'],
  'They test calls that only Linux and macOS have.': [
    'more events than the kernel queues',
    "Linux's calls",
    'keeps extended attributes and ACLs',
  ],
  'Only a native call makes a file sparse on Windows.': ['SLUICE_NATIVE=0 > holes'],
  'On Windows a share is a path, and no name has a colon.': ['never becomes a local folder'],
  'Windows has no signals to send to a process.': ['SIGINT', 'SIGTERM'],
  // Wine imitates a recursive watch with inotify, which is the likely cause. Windows must run it.
  ...(process.env.SLUICE_LINUX_CALLS && {
    'It fails under Wine: a watch misses an edit inside a renamed folder.': [
      'a new folder is watched, also after it is renamed',
    ],
  }),
  'It needs the Linux program rsync.': ['rsync finds no difference'],
};
