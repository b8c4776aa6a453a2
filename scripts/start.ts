import { runOrExit } from './command.ts';
import { hasDisplay } from './setup/display.ts';
import { prepareElectron } from './setup/electron.ts';

const { executable, args, env, notice } = await prepareElectron();
if (notice) console.error(notice);
if (!hasDisplay()) console.error(`There is no display; the window opens on Xvfb ${env.DISPLAY}.`);
await runOrExit([process.execPath, 'scripts/build.ts']);
await runOrExit([executable, ...args, ...process.argv.slice(2)], { env });
