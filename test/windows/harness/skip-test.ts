import { TestRunner } from 'vitest';

/** Ends the running test as skipped. The reporter lists it with the reason. */
export function skipTest(reason: string): never {
  TestRunner.getCurrentTest()?.context.skip(reason);
  throw new Error(`Only a test can be skipped, not a hook: ${reason}`);
}
