import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { LocationDraft } from '../../../shared/api/locations.ts';
import type { ServerProcess } from './server-process.ts';

export const USER = 'tester';
/** With what an address has to escape. */
export const PASSWORD = 'p@ss/w0rd#1';

/** A real server on loopback, with a folder that starts empty. */
export interface TestServer extends ServerProcess {
  /** Where the folder is on this machine, if the server keeps plain files. */
  root?: string;
  /** How to reach the folder. */
  location: Omit<LocationDraft, 'name'>;
  /** What to change in `location` for a login that the server refuses. */
  wrongLogin: Partial<LocationDraft>;
  /** Of an SSH server, its line for `known_hosts`. */
  knownHost?: string;
  /** With TLS, the certificate to trust. */
  caFile?: string;
}

export function passwordLogin(address: string): Pick<TestServer, 'location' | 'wrongLogin'> {
  return {
    location: { address, login: { method: 'password' }, secret: PASSWORD },
    wrongLogin: { secret: 'not the password' },
  };
}

/** The folder's address with `user:password@`, and a path below it. */
export function addressWithPassword({ location }: TestServer, path = ''): string {
  const login = `:${encodeURIComponent(location.secret ?? '')}@`;
  return location.address.replace('@', login).replace(/\?|$/, (end) => `/${path}${end}`);
}

/** Writes `cert.pem` and `key.pem`, and returns the former's path. */
export function makeCertificate(dir: string): string {
  const request =
    'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=127.0.0.1 ' +
    '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
  execFileSync('openssl', request.split(' '), { cwd: dir, stdio: 'ignore' });
  return join(dir, 'cert.pem');
}
