import { defineCommand } from '../command.ts';
import { EXIT, UsageError } from '../exit-status.ts';
import { flag } from '../options.ts';
import { warn } from '../output/streams.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { withEngine } from '../with-engine.ts';

export const command = defineCommand({
  summary: 'Remove a saved login',
  operands: 'URL',
  options: { proxy: flag('URL is a proxy') },

  run({ proxy }, [origin, ...extra]) {
    if (origin === undefined || extra.length > 0) throw new UsageError('Give one address.');
    return withEngine(async (engine) => {
      const site = { origin, isProxy: proxy };
      const { forgotten } = await retryAcrossOwners(() => engine.call('access.forget', site));
      if (forgotten) return EXIT.done;
      warn('No login is saved for that address. "sluice logins" lists them.');
      return EXIT.failed;
    });
  },
});
