import { defineCommand } from '../command.ts';
import { EXIT } from '../exit-status.ts';
import { flag } from '../options.ts';
import { alignColumns } from '../output/columns.ts';
import { printJson, printLine } from '../output/streams.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { withEngine } from '../with-engine.ts';

export const command = defineCommand({
  summary: 'List the saved logins, without their secrets',
  options: { json: flag('Print one line of JSON for each login') },

  run: ({ json }) =>
    withEngine(async (engine) => {
      const logins = await retryAcrossOwners(() => engine.call('access.logins', {}));
      if (json) {
        logins.forEach(printJson);
        return EXIT.done;
      }
      const rows = logins.map(({ origin, isProxy, user, remembered }) => [
        isProxy ? `${origin} (proxy)` : origin,
        user ?? '(token)',
        remembered ? '' : 'until its downloads are done',
      ]);
      alignColumns(rows).forEach(printLine);
      const { by, file } = await retryAcrossOwners(() => engine.call('access.protection', {}));
      if (logins.length === 0) printLine('No logins are saved.');
      printLine(
        by === 'key-store'
          ? "Secrets are encrypted with a key in the system's key store."
          : `No system key store was found, so secrets are kept in ${file}, which only you can read.`,
      );
      return EXIT.done;
    }),
});
