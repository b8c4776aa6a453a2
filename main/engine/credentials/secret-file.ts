import { readFile, rename } from 'node:fs/promises';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { errnoOf, toDiskError } from '../../base/fs/errors.ts';
import { writeJsonFile } from '../../base/fs/json-file.ts';

const FORMAT = 1;

export type StoredSecret = { plain: string } | { keyId: string; sealed: string };

/** Names are in the clear, so listing and removing secrets never needs the key store. */
export interface SecretFile {
  /** The key that new secrets are sealed with. */
  keyId: string | null;
  secrets: Map<string, StoredSecret>;
}

interface Written {
  format: number;
  keyId: string | null;
  secrets: [string, StoredSecret][];
}

/** A damaged file is set aside. */
export async function readSecretFile(path: string): Promise<SecretFile> {
  const empty = { keyId: null, secrets: new Map<string, StoredSecret>() };
  let text: string;
  try {
    text = await readFile(path, 'utf8');
  } catch (error) {
    if (errnoOf(error) === 'ENOENT') return empty;
    throw toDiskError(error, 'read', path);
  }
  try {
    const { format, keyId, secrets } = JSON.parse(text) as Written;
    if (format <= FORMAT) return { keyId, secrets: new Map(secrets) };
    if (format > FORMAT) throw new SluiceError('database-newer', msg('secrets.newer', { path }));
  } catch (error) {
    if (error instanceof SluiceError) throw error;
  }
  await rename(path, `${path}.damaged-${Date.now()}`);
  return empty;
}

export async function writeSecretFile(path: string, { keyId, secrets }: SecretFile): Promise<void> {
  const written: Written = { format: FORMAT, keyId, secrets: [...secrets] };
  await writeJsonFile(path, written);
}
