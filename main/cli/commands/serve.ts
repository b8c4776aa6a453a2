import { SluiceError } from '../../../shared/errors.ts';
import { defineCommand } from '../command.ts';
import { EXIT, type ExitStatus } from '../exit-status.ts';
import { catchInterrupt } from '../interrupt.ts';
import { text, wholeNumber } from '../option-values.ts';
import { single } from '../options.ts';
import { outcomeOf, printOutcomes, reportOptions } from '../output/outcome.ts';
import { warn } from '../output/streams.ts';
import { withEngine } from '../with-engine.ts';

export const command = defineCommand({
  summary: 'Run the whole queue without a window',
  details: 'It runs until it is interrupted. Unfinished tasks continue at the next start.',
  options: {
    'rpc-port': single('N', wholeNumber(1, 65_535), 'Not available in this version'),
    'rpc-secret': single('SECRET', text, 'Not available in this version'),
    ...reportOptions,
  },

  run(options) {
    if (options['rpc-port'] !== undefined || options['rpc-secret'] !== undefined) {
      throw new SluiceError(
        'unsupported',
        'This version has no RPC server. Run "sluice serve" without --rpc-port and --rpc-secret.',
      );
    }
    return withEngine(async (engine) => {
      const interrupt = catchInterrupt();
      engine.on('tasks.ended', (tasks) => printOutcomes(tasks.map(outcomeOf), options));
      engine.on('engine.stalled', ({ message }) => warn(message));
      if (!options.quiet) warn('Running the queue. Ctrl-C stops.');
      return new Promise<ExitStatus>((resolve, reject) => {
        interrupt.addEventListener('abort', () => resolve(EXIT.interrupted));
        engine.onReconnect((failure) => failure && reject(SluiceError.from(failure)));
      });
    }, 'everything');
  },
});
