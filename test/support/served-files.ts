import { onTestFinished } from 'vitest';
import { tempFolder, writeTree } from './files.ts';
import { startNginx, type Nginx, type NginxOptions } from './nginx.ts';

/** A real nginx with these files, for one test. */
export async function serveFiles(
  files: Record<string, string | Buffer>,
  options: Omit<NginxOptions, 'root'> = {},
): Promise<Nginx & { root: string }> {
  const root = writeTree(tempFolder(), files);
  const nginx = await startNginx({ root, ...options });
  onTestFinished(() => nginx.stop());
  return { ...nginx, root };
}
