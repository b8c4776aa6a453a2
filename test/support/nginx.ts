import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from './free-port.ts';

export interface NginxOptions {
  /** The folder to serve. */
  root: string;
  /** Further directives for the `server` block, such as `limit_rate 1m;`. */
  server?: string;
  /** The same for the `http` block. */
  http?: string;
  tls?: boolean;
  /** With `tls`. */
  http2?: boolean;
  /** Another network to listen in: the command prefix that enters it, and an address there. */
  network?: { enter: string[]; address: string };
}

export interface LoggedRequest {
  method: string;
  /** With its query string. */
  path: string;
  range: string | null;
  status: number;
  /** Requests that shared a connection share this number. */
  connection: number;
  bodyBytes: number;
}

export interface Nginx {
  /** Without a trailing slash. */
  url: string;
  port: number;
  /** With `tls`, the certificate to trust. */
  caFile?: string;
  /** nginx logs a request just after its last byte, so poll when you expect the latest one. */
  requests(): LoggedRequest[];
  stop(): Promise<void>;
}

const PORT_ATTEMPTS = 5;
const LOG_FORMAT =
  '{"method":"$request_method","path":"$request_uri","range":"$http_range","status":"$status",' +
  '"connection":$connection,"bodyBytes":$body_bytes_sent}';
// nginx dies when our end of its standard input closes, so it cannot outlive even a killed test.
const RUN_UNTIL_STDIN_CLOSES =
  'exec 3<&0; (read -r _ <&3; kill -9 $$) >/dev/null 2>&1 & PATH="$PATH:/usr/sbin" exec nginx "$@"';

/** Starts a real nginx on a free loopback port. */
export async function startNginx(options: NginxOptions): Promise<Nginx> {
  const dir = await mkdtemp(join(tmpdir(), 'sluice-nginx-'));
  const removeDir = () => rm(dir, { recursive: true, force: true });
  try {
    const caFile = options.tls ? await makeCertificate(dir) : undefined;
    const { port, kill } = await listenOnFreePort(dir, options);
    return {
      url: `${options.tls ? 'https' : 'http'}://${options.network?.address ?? '127.0.0.1'}:${port}`,
      port,
      caFile,
      requests: () => readAccessLog(join(dir, 'access.log')),
      stop: () => kill().then(removeDir),
    };
  } catch (error) {
    await removeDir();
    throw error;
  }
}

async function listenOnFreePort(dir: string, options: NginxOptions) {
  for (let attempt = 1; ; attempt++) {
    const port = await freePort();
    await writeFile(join(dir, 'nginx.conf'), configuration(dir, port, options));
    try {
      return { port, kill: await run(dir, options.network?.enter ?? []) };
    } catch (error) {
      // Another process may take the port between our look and nginx's bind.
      if (attempt === PORT_ATTEMPTS || !String(error).includes('already in use')) throw error;
    }
  }
}

/** Resolves, once nginx listens, with the function that stops it. */
async function run(dir: string, enter: string[]): Promise<() => Promise<void>> {
  const args = ['-p', dir, '-e', 'stderr', '-c', join(dir, 'nginx.conf')];
  const [program = '', ...words] = [...enter, 'sh', '-c', RUN_UNTIL_STDIN_CLOSES, 'nginx', ...args];
  const child = spawn(program, words, {
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  const closed = once(child, 'close');
  await new Promise<void>((resolve, reject) => {
    let log = '';
    child.stderr.on('data', function readLog(chunk: Buffer) {
      log += chunk.toString();
      // It announces its version only after it has bound its ports.
      if (!/\[notice\].* nginx\/\d/.test(log)) return;
      child.stderr.off('data', readLog).resume();
      resolve();
    });
    closed.then(() => reject(new Error(`nginx did not start:\n${log}`)), reject);
  });
  return async () => {
    child.stdin.destroy();
    await closed;
  };
}

function configuration(
  dir: string,
  port: number,
  { root, server, http, tls, http2, network }: NginxOptions,
): string {
  const tempPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path "${dir}/${name}";`,
  );
  // Without a master process it keeps our user, and so can read private temporary folders.
  // In a user namespace it is root, and no other user exists to own its temporary folders.
  return `
    ${network ? 'user root;' : ''}
    daemon off;
    master_process off;
    pid "${dir}/nginx.pid";
    error_log stderr notice;
    events { worker_connections 1000; }
    http {
      ${tempPaths.join('\n')}
      log_format entry escape=json '${LOG_FORMAT}';
      access_log "${dir}/access.log" entry;
      default_type application/octet-stream;
      sendfile on;
      keepalive_requests 1000000;
      ${http ?? ''}
      server {
        listen ${network?.address ?? '127.0.0.1'}:${port} ${tls ? 'ssl' : ''} ${http2 ? 'http2' : ''};
        ${tls ? `ssl_certificate "${dir}/cert.pem"; ssl_certificate_key "${dir}/key.pem";` : ''}
        root "${root}";
        ${server ?? ''}
      }
    }`;
}

async function makeCertificate(dir: string): Promise<string> {
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=localhost ' +
    '-addext subjectAltName=DNS:localhost,IP:127.0.0.1 -keyout key.pem -out cert.pem';
  await promisify(execFile)('openssl', request.split(' '), { cwd: dir });
  return join(dir, 'cert.pem');
}

function readAccessLog(file: string): LoggedRequest[] {
  const lines = readFileSync(file, 'utf8').split('\n').slice(0, -1);
  return lines.map((line) => {
    const entry = JSON.parse(line) as Omit<LoggedRequest, 'status'> & { status: string };
    return { ...entry, range: entry.range || null, status: Number(entry.status) };
  });
}
