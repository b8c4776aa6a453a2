import { dispatch } from './dispatch.ts';
import { EXIT } from './exit-status.ts';
import { keepHeapSmallAfterStartUp } from './heap-limit.ts';
import { listenForInterrupts } from './interrupt.ts';
import { stderr, stdout, warn } from './output/streams.ts';

async function main(): Promise<void> {
  listenForInterrupts();
  keepHeapSmallAfterStartUp();
  let status = await dispatch(process.argv.slice(2));
  // `process.exit` drops whatever a pipe has not taken yet.
  await stdout.flushed();
  const failure = stdout.failure();
  if (failure) {
    warn(`Could not write the output: ${failure.message}`);
    if (status === EXIT.done) status = EXIT.failed;
  }
  await stderr.flushed();
  process.exit(status);
}

void main();
