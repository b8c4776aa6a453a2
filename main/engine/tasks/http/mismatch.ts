import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';

/** The source does not serve, or cannot continue, the bytes that have been fetched so far. */
export class Mismatch extends SluiceError {
  readonly reason: 'changed' | 'no-ranges' | 'bad-ranges' | 'wrong-mirror';

  constructor(reason: Mismatch['reason']) {
    super('source-changed', msg(`download.mismatch.${reason}`), { retryable: true });
    this.reason = reason;
  }
}
