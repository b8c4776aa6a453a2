/**
 * The tests that depend on paths, disks, processes or pipes, and so can differ on Windows.
 * `SLUICE_TEST_TIER=extended` adds the rest, which would take too long under Wine.
 */
export const USUAL_FILES = [
  'test/base/fs/*.test.ts',
  'test/base/child-process.fast.test.ts',
  'test/control/*.test.ts',
  'test/cli/{get,get-to-stdout,kill,logging,several-processes,sync}.test.ts',
  'test/engine/backends/{addresses,sftp,ssh-config,sync-on-servers}.test.ts',
  'test/engine/core/{store,workers}/*.test.ts',
  'test/engine/credentials/secrets.test.ts',
  'test/engine/http/file-name.fast.test.ts',
  'test/engine/queue/removals.test.ts',
  'test/engine/tasks/add/{categories,edits}.test.ts',
  'test/engine/tasks/copy/{copy,disks}.test.ts',
  'test/engine/tasks/http/{changing-files,destinations,names.fast,no-holes,transfers}.test.ts',
  'test/engine/tasks/sync/{compare-files,faults,known-roots.fast,modes,pairs,safety}.test.ts',
  'test/engine/transfer/destination.test.ts',
];
