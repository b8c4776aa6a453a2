import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Issued {
  certFile: string;
  keyFile: string;
  cert: string;
  key: string;
  der: Buffer;
}

export const SERVER = ['basicConstraints=CA:FALSE', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
export const CLIENT = ['basicConstraints=CA:FALSE'];
export const issuerAt = (link: string): string => `authorityInfoAccess=caIssuers;URI:${link}`;

export function openssl(dir: string, ...args: string[]): Buffer {
  return execFileSync('openssl', args, { cwd: dir, stdio: ['ignore', 'pipe', 'ignore'] });
}

/** A CA unless the extensions say otherwise, and self-signed without an issuer. */
export function issue(dir: string, name: string, issuer?: Issued, ...extensions: string[]): Issued {
  const [certFile, keyFile] = [join(dir, `${name}.pem`), join(dir, `${name}.key`)];
  openssl(
    dir,
    ...'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'.split(' '),
    ...['-subj', `/CN=${name}`, '-keyout', keyFile, '-out', certFile],
    ...(issuer ? ['-CA', issuer.certFile, '-CAkey', issuer.keyFile] : []),
    ...extensions.flatMap((extension) => ['-addext', extension]),
  );
  const [cert, key] = [readFileSync(certFile, 'utf8'), readFileSync(keyFile, 'utf8')];
  return { certFile, keyFile, cert, key, der: new X509Certificate(cert).raw };
}

/** Returns the path of a PKCS#12 file with the certificate, its key and its CA. */
export function packPkcs12(dir: string, own: Issued, ca: Issued, passphrase: string): string {
  const files = ['-in', own.certFile, '-inkey', own.keyFile, '-certfile', ca.certFile];
  openssl(dir, 'pkcs12', '-export', ...files, '-passout', `pass:${passphrase}`, '-out', 'own.p12');
  return join(dir, 'own.p12');
}

/** nginx directives that demand a client certificate from this CA. */
export function demandCertificate(ca: Issued): string {
  return `ssl_client_certificate "${ca.certFile}"; ssl_verify_client on;`;
}
