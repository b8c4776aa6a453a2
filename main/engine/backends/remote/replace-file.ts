import { ignore } from '../../../base/async/abort.ts';

interface Renaming {
  rename(from: string, to: string): Promise<unknown>;
  remove(path: string): Promise<unknown>;
}

/** For a server that cannot rename onto a file. The old file goes only once the new one has its name. */
export async function replaceInTwoSteps(from: string, to: string, server: Renaming): Promise<void> {
  const backup = `${from}-old`;
  await server.rename(to, backup);
  try {
    await server.rename(from, to);
  } catch (error) {
    await server.rename(backup, to).catch(ignore);
    throw error;
  }
  await server.remove(backup).catch(ignore);
}
