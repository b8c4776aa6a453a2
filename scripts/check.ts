// Usage: npm test [-- [--as-user] [CHECK [ARGUMENT...]]]
// Runs the usual checks, or the named one with the arguments that follow its name.
import { CHECKS, STAGES, type CheckName } from './checks/checks.ts';
import { asOrdinaryUser, IS_ROOT } from './checks/ordinary-user.ts';
import { runSideBySide } from './checks/side-by-side.ts';
import { runOrExit } from './command.ts';

const words = process.argv.slice(2);
const asUser = words[0] === '--as-user';
const [only, ...args] = words.slice(asUser ? 1 : 0);

if (asUser && IS_ROOT) {
  await runOrExit(asOrdinaryUser([process.execPath, import.meta.filename, ...words.slice(1)]));
} else if (only === undefined) {
  for (const stage of STAGES) if (!(await runSideBySide(stage))) process.exit(1);
} else if (Object.hasOwn(CHECKS, only)) {
  const { command, env } = await CHECKS[only as CheckName](args);
  await runOrExit(command, { env });
} else {
  console.error(`The checks are: ${Object.keys(CHECKS).join(', ')}.`);
  process.exit(2);
}
