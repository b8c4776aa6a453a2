import manifest from '../../../package.json' with { type: 'json' };
import { defineCommand } from '../command.ts';
import { EXIT } from '../exit-status.ts';
import { stdout } from '../output/streams.ts';
import { describeCommands } from '../reference/describe.ts';
import { manPage } from '../reference/man-page.ts';

export const command = defineCommand({
  summary: 'Print the manual page in roff format',
  details: 'The deb package installs it for "man sluice". Otherwise, run: sluice man | man -l -',
  options: {},

  async run(_options, _operands, registry) {
    stdout.write(manPage(await describeCommands(registry), manifest.version));
    return EXIT.done;
  },
});
