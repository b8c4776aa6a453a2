import { defineCommand } from '../command.ts';
import { EXIT, UsageError } from '../exit-status.ts';
import { oneOf } from '../option-values.ts';
import { stdout } from '../output/streams.ts';
import { bashCompletions } from '../reference/bash.ts';
import { describeCommands } from '../reference/describe.ts';
import { fishCompletions } from '../reference/fish.ts';
import { zshCompletions } from '../reference/zsh.ts';

const SHELLS = ['bash', 'zsh', 'fish'] as const;
const WRITERS = { bash: bashCompletions, zsh: zshCompletions, fish: fishCompletions };

export const command = defineCommand({
  summary: 'Print a shell completion script',
  operands: SHELLS.join('|'),
  keywords: SHELLS,
  details: `The deb package installs all three. Otherwise, add a line to your shell's start-up file:
  ~/.bashrc                   eval "$(sluice completions bash)"
  ~/.zshrc, after compinit    eval "$(sluice completions zsh)"
  ~/.config/fish/config.fish  sluice completions fish | source`,
  options: {},

  async run(_options, [shell, extra], registry) {
    if (shell === undefined || extra !== undefined)
      throw new UsageError(`Give one shell: ${SHELLS.join(', ')}.`);
    stdout.write(WRITERS[oneOf(SHELLS)(shell)](await describeCommands(registry)));
    return EXIT.done;
  },
});
