import type { Settings } from '../../../shared/settings.ts';
import { DIRECT } from '../../../shared/proxy-address.ts';
import { MAX_CONNECTIONS } from '../../../shared/task.ts';
import { MAX_REQUEST_BYTES, type Endpoint } from './session.ts';
import type { Options } from './options.ts';

type Values = Record<string, string>;

const MAX_SECONDS = 600;
const secondsOf = (ms: number): string => String(Math.min(MAX_SECONDS, Math.ceil(ms / 1000)));

/** How every download behaves, in aria2's terms. Callers cannot change these. */
const FIXED_FOR_DOWNLOADS: Values = {
  // Sluice resumes its own partial files, but not those of other programs.
  continue: 'false',
  // It restarts a download that the server cannot resume.
  'always-resume': 'false',
  'check-integrity': 'false',
  'conditional-get': 'false',
  'content-disposition-default-utf8': 'true',
  'dry-run': 'false',
  'enable-http-keep-alive': 'true',
  'enable-http-pipelining': 'false',
  'enable-mmap': 'false',
  'file-allocation': 'none',
  'follow-metalink': 'false',
  'follow-torrent': 'false',
  'force-save': 'false',
  'hash-check-only': 'false',
  'http-accept-gzip': 'false',
  'http-auth-challenge': 'false',
  'http-no-cache': 'false',
  'max-file-not-found': '0',
  'max-upload-limit': '0',
  'min-split-size': String(1024 ** 2),
  'no-netrc': 'true',
  'parameterized-uri': 'false',
  'pause-metadata': 'false',
  'proxy-method': 'get',
  'remote-time': 'false',
  'remove-control-file': 'false',
  'reuse-uri': 'true',
  'save-not-found': 'true',
  'stream-piece-selector': 'default',
  'uri-selector': 'adaptive',
  'use-head': 'false',
};

const FIXED_FOR_SERVER: Values = {
  'auto-save-interval': '1',
  'bt-enable-lpd': 'false',
  'check-certificate': 'true',
  'deferred-input': 'false',
  'disable-ipv6': 'false',
  'enable-dht': 'false',
  'enable-dht6': 'false',
  'enable-peer-exchange': 'false',
  'enable-rpc': 'true',
  'keep-unfinished-download-result': 'true',
  'max-overall-upload-limit': '0',
  'min-tls-version': 'TLSv1.2',
  'no-conf': 'true',
  'optimize-concurrent-downloads': 'false',
  'rpc-allow-origin-all': 'true',
  'rpc-max-request-size': String(MAX_REQUEST_BYTES),
  'rpc-save-upload-metadata': 'false',
  'rpc-secure': 'false',
};

/** The options of a download that was given none. */
export function defaultDownloadOptions(settings: Settings): Options {
  return {
    ...FIXED_FOR_DOWNLOADS,
    dir: settings.downloadDir,
    split: String(settings.connections),
    'max-connection-per-server': String(MAX_CONNECTIONS),
    'max-download-limit': '0',
    'lowest-speed-limit': '0',
    'max-tries': String(settings.retry.retries + 1),
    'retry-wait': secondsOf(settings.retry.waitMs),
    timeout: secondsOf(settings.stallTimeoutMs),
    'allow-overwrite': 'false',
    'auto-file-renaming': 'true',
    'user-agent': settings.userAgent || 'Sluice',
  };
}

/** The answer to `getGlobalOption`. Options that mean nothing in Sluice are left out. */
export function globalOptions(settings: Settings, defaults: Options, endpoint: Endpoint): Values {
  const { proxy, noProxy } = settings;
  const options = { ...defaultDownloadOptions(settings), ...defaults };
  return {
    ...FIXED_FOR_SERVER,
    ...(proxy !== '' && proxy !== DIRECT && { 'all-proxy': proxy }),
    ...(noProxy !== '' && { 'no-proxy': noProxy }),
    ...options,
    // One timeout covers connecting and waiting for data.
    ...(options.timeout && { 'connect-timeout': options.timeout }),
    'max-concurrent-downloads': String(settings.maxTasks),
    'max-overall-download-limit': String(settings.speedLimit),
    'rpc-listen-all': String(['0.0.0.0', '::'].includes(endpoint.host)),
    'rpc-listen-port': String(endpoint.port),
  };
}
