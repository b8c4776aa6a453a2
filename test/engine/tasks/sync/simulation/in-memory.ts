import { vi } from 'vitest';

// Importing this file first makes the sync runner work on the locations of a `World`.

// The histories make thousands of errors on purpose, and long stack traces would take most of the time.
Error.stackTraceLimit = 2;

vi.mock('../../../../../main/engine/backends/open.ts', () => ({
  openLocation: (address, services) => Promise.resolve(services.locationAt(address)),
  addressesOverlap: () => Promise.resolve(false),
}));

// Only a real folder is local to the engine, but the planner's rules for local disks need testing too.
vi.mock('../../../../../main/engine/tasks/sync/scan/side-traits.ts', async (importOriginal) => {
  const { sideTraits } = await importOriginal();
  return {
    async sideTraits(side, setup, root, ...rest) {
      const { isLocal } = root.location;
      return {
        ...(await sideTraits(side, setup, root, ...rest)),
        isLocal,
        hasChangeTimes: isLocal,
      };
    },
  };
});
