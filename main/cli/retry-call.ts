import { hasCode } from '../../shared/errors.ts';

/** A call that crashes every owner must not be retried for ever. */
const MAX_OWNERS = 10;

/** Asks the next owner when one is killed in mid-call. Only for calls that are safe to repeat. */
export async function retryAcrossOwners<Value>(ask: () => Promise<Value>): Promise<Value> {
  for (let owner = 1; ; owner++) {
    try {
      return await ask();
    } catch (error) {
      if (!hasCode(error, 'engine-closed') || !error.retryable || owner === MAX_OWNERS) throw error;
    }
  }
}
