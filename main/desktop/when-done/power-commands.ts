import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { runProgram } from '../../base/child-process.ts';

type PowerAction = 'sleep' | 'shut-down';
type Command = [program: string, ...args: string[]];

const WINDOWS_SLEEP =
  "Add-Type -AssemblyName System.Windows.Forms; [System.Windows.Forms.Application]::SetSuspendState('Suspend', $false, $false)";

/** The first of each list that is installed is used. */
function commandsFor(platform: NodeJS.Platform): Record<PowerAction, Command[]> {
  switch (platform) {
    case 'win32':
      return {
        sleep: [['powershell.exe', '-NoProfile', '-NonInteractive', '-Command', WINDOWS_SLEEP]],
        'shut-down': [['shutdown.exe', '/s', '/t', '0']],
      };
    case 'darwin':
      return {
        sleep: [['pmset', 'sleepnow']],
        'shut-down': [['osascript', '-e', 'tell application "System Events" to shut down']],
      };
    default:
      // Without systemd, elogind's loginctl has the same verbs.
      return {
        sleep: [
          ['systemctl', 'suspend'],
          ['loginctl', 'suspend'],
        ],
        'shut-down': [
          ['systemctl', 'poweroff'],
          ['loginctl', 'poweroff'],
        ],
      };
  }
}

export async function runPowerCommand(action: PowerAction): Promise<void> {
  const commands = commandsFor(process.platform)[action];
  for (const [program, ...args] of commands) {
    try {
      await runProgram(program, args);
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }
  const programs = commands.map(([program]) => program).join(', ');
  throw new SluiceError('unsupported', msg('desktop.powerProgramMissing', { programs }));
}
