import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import type { ClientCertificate } from '../../../shared/api/access.ts';
import { SluiceError } from '../../../shared/errors.ts';
import { msg } from '../../../shared/messages/message.ts';
import { requireAbsolute } from '../fs/file-names.ts';
import { readSmallFile } from '../fs/read-limited.ts';
import { PEM_CERTIFICATE } from './ca-file.ts';

const MAX_FILE_BYTES = 1 << 20;
/** The object identifier of PKCS#7 data, which every PKCS#12 file starts with. */
const PKCS7_DATA = Buffer.from('06092a864886f70d010701', 'hex');
/** The start of the identifiers of PKCS#5, which an encrypted DER key names. */
const PKCS5 = Buffer.from('2a864886f70d0105', 'hex');

/** Options for `createSecureContext`. */
export type TlsIdentity = { cert: string; key: string } | { pfx: Buffer; passphrase?: string };

type Problem =
  'unreadable' | 'noKey' | 'wrongKey' | 'needsPassphrase' | 'wrongPassphrase' | 'legacy';

function unusable(problem: Problem, path: string): SluiceError {
  // The code tells a client that asking for the passphrase would help.
  const code = problem === 'needsPassphrase' ? 'auth-required' : 'invalid-input';
  return new SluiceError(code, msg(`clientCertificate.${problem}`, { path }));
}

function locked(path: string, passphrase: string | undefined): SluiceError {
  return unusable(passphrase ? 'wrongPassphrase' : 'needsPassphrase', path);
}

/** Rejects unless the files hold a certificate and its key, and the passphrase opens them. */
export async function readClientCertificate({
  certFile,
  keyFile = certFile,
  passphrase,
}: ClientCertificate): Promise<TlsIdentity> {
  const read = (path: string): Promise<Buffer> =>
    readSmallFile(requireAbsolute(path), MAX_FILE_BYTES);
  const bytes = await read(certFile);
  if (bytes.subarray(0, 32).includes(PKCS7_DATA)) return openPkcs12(bytes, certFile, passphrase);
  const chain = parseChain(bytes, certFile);
  const key = parseKey(keyFile === certFile ? bytes : await read(keyFile), keyFile, passphrase);
  const leaf = chain.find((certificate) => certificate.checkPrivateKey(key));
  if (!leaf) throw unusable('wrongKey', certFile);
  return {
    cert: [...new Set([leaf, ...chain])].map(String).join(''),
    key: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}

function openPkcs12(pfx: Buffer, path: string, passphrase: string | undefined): TlsIdentity {
  try {
    createSecureContext({ pfx, passphrase });
    return { pfx, passphrase };
  } catch (error) {
    // Node gives these failures no code.
    if (/mac.verify|incorrect.password/i.test(String(error))) throw locked(path, passphrase);
    throw unusable(/unsupported/i.test(String(error)) ? 'legacy' : 'unreadable', path);
  }
}

function parseChain(bytes: Buffer, path: string): X509Certificate[] {
  try {
    const encoded = bytes.toString('latin1').match(PEM_CERTIFICATE) ?? [bytes];
    return encoded.map((each) => new X509Certificate(each));
  } catch {
    throw unusable('unreadable', path);
  }
}

function parseKey(key: Buffer, path: string, passphrase: string | undefined): KeyObject {
  const forms = key.includes('-----BEGIN')
    ? [{ format: 'pem' } as const]
    : (['pkcs8', 'pkcs1', 'sec1'] as const).map((type) => ({ format: 'der', type }) as const);
  for (const form of forms) {
    try {
      return createPrivateKey({ key, passphrase, ...form });
    } catch {
      // It may be in the next form.
    }
  }
  const isEncrypted = key.includes('ENCRYPTED') || key.includes(PKCS5);
  throw isEncrypted ? locked(path, passphrase) : unusable('noKey', path);
}
