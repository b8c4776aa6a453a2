import { afterAll, beforeEach, vi } from 'vitest';
import { UNSUPPORTED_TESTS } from '../unsupported.ts';

// Wine sets TEMP itself, to a folder that the Linux servers would not find.
if (process.env.SLUICE_LINUX_CALLS) process.env.TEMP = 'Z:\\tmp\\temp';

// Tests give themselves a home folder through HOME, which Windows does not read.
const { stubEnv } = vi;
vi.stubEnv = (name, value) => {
  if (name === 'HOME') stubEnv('USERPROFILE', value as string);
  return stubEnv(name, value);
};

// The next file runs in this process.
afterAll(() => void vi.unstubAllEnvs());

beforeEach(({ task, skip }) => {
  for (const [reason, names] of Object.entries(UNSUPPORTED_TESTS))
    if (names.some((name) => task.fullName.includes(name))) skip(reason);
});
