import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { readSmallFile } from '../fs/read-limited.ts';

const MAX_CA_FILE_BYTES = 4 << 20;
export const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** The certificates in a PEM or DER file, as PEM. */
export async function readCaFile(path: string): Promise<string[]> {
  const bytes = await readSmallFile(path, MAX_CA_FILE_BYTES);
  const { X509Certificate } = await import('node:crypto');
  const found = bytes.toString('latin1').match(PEM_CERTIFICATE);
  try {
    const first = new X509Certificate(found?.[0] ?? bytes);
    return found ?? [first.toString()];
  } catch (cause) {
    throw new SluiceError('invalid-input', msg('tls.noCertificate', { path }), { cause });
  }
}
