import { Readable } from 'node:stream';
import {
  GetBucketVersioningCommand,
  S3Client,
  S3ServiceException,
  type S3ClientConfig,
} from '@aws-sdk/client-s3';
import { defaultProvider } from '@aws-sdk/credential-provider-node';
import { hasCode, messageOf, SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { statusError } from '../../http/status.ts';
import type { Services } from '../../core/services.ts';
import type { HttpExchange } from '../../http/session/exchange.ts';
import { escapeComponent, HttpSession, type HttpRequest } from '../../http/session/session.ts';
import type { RequestKind } from '../../../base/async/semaphore.ts';
import type { ServerAccount } from '../remote/remote.ts';
import type { CallOptions } from '../../../base/net/call-options.ts';
import {
  addressOf,
  denied,
  loginRefused,
  notFound,
  quoted,
  serverFull,
} from '../remote/remote-errors.ts';

const MAX_DOCUMENT_BYTES = 64 << 20;
const LOGIN_FAULT = /InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|InvalidToken/;

/** What the SDK hands through to the transport. */
export interface Sending {
  abortSignal: AbortSignal;
  call?: CallOptions;
  requestKind?: RequestKind;
  /** For a download, a successful answer is left here unread. */
  download?: HttpExchange;
}

interface SignedRequest {
  protocol: string;
  hostname: string;
  port?: number;
  path: string;
  query?: Record<string, string | string[] | null>;
  method: string;
  headers: Record<string, string>;
  body?: string | Uint8Array;
}

/**
 * R2 and Google unpack an object that is stored gzipped, unless the request accepts gzip. A proxy
 * may then compress any other object, which shows in a missing length or a weak ETag.
 */
async function askForStoredBytes(
  http: HttpSession,
  request: HttpRequest,
  call: CallOptions,
): Promise<HttpExchange> {
  const accepting = (coding: string): Promise<HttpExchange> =>
    http.send({ ...request, headers: { ...request.headers, 'accept-encoding': coding } }, call);
  const answer = await accepting('gzip');
  const { 'content-encoding': coding, 'content-length': length, etag } = answer.headers;
  if (!coding || (answer.status < 300 && length !== undefined && !etag?.startsWith('W/')))
    return answer;
  answer.hangUp();
  return accepting('identity');
}

/** The SDK signs and parses, and our own connections carry the bytes. */
function transport(http: HttpSession, { store }: Services): S3ClientConfig['requestHandler'] {
  return {
    async handle(request: SignedRequest, sending: Partial<Sending> = {}) {
      const { protocol, hostname, port, method, headers } = request;
      // The credential chain makes calls of its own.
      const {
        requestKind,
        call = {
          signal: new AbortController().signal,
          timeoutMs: store.settings.current.stallTimeoutMs,
        },
      } = sending;
      const query = Object.entries(request.query ?? {})
        .flatMap(([name, values]) =>
          [values]
            .flat()
            .map((value) => `${escapeComponent(name)}=${escapeComponent(value ?? '')}`),
        )
        .join('&');
      const origin = `${protocol}//${hostname}${port ? `:${port}` : ''}`;
      const path = request.path + (query && `?${query}`);
      const body = typeof request.body === 'string' ? Buffer.from(request.body) : request.body;
      const outgoing = { origin, path, method, headers, body, requestKind };
      const isAboutObject = requestKind === 'download' || method === 'HEAD';
      const answer = await (isAboutObject
        ? askForStoredBytes(http, outgoing, call)
        : http.send(outgoing, call));
      if (requestKind === 'download' && answer.status < 300) sending.download = answer;
      const document = sending.download ? [] : [await answer.body(MAX_DOCUMENT_BYTES)];
      return {
        response: {
          statusCode: answer.status,
          headers: answer.headers,
          body: Readable.from(document),
        },
      };
    },
  } as S3ClientConfig['requestHandler'];
}

async function createClient(
  { address, secret }: ServerAccount,
  requestHandler: S3ClientConfig['requestHandler'],
): Promise<S3Client> {
  const { endpoint, region, profile } = address.options;
  // The SDK would print a notice about this Node's age among a command's output.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const shared = { profile, requestHandler, defaultsMode: 'standard' } as const;
  const { config } = new S3Client({ ...shared, endpoint, region });
  const clientConfig = { ...shared, region: await config.region().catch(() => 'us-east-1') };
  const chain = address.user
    ? undefined
    : defaultProvider({ profile, clientConfig, ignoreCache: true });
  const isAnonymous = await chain?.().then(
    () => false,
    (error: unknown) => {
      if (!profile && /from any providers/.test(messageOf(error))) return true;
      throw new SluiceError(
        'auth-required',
        profile ? msg('s3.badProfile', { profile }) : msg('s3.noCredentials'),
        { cause: error },
      );
    },
  );
  const keys = { accessKeyId: address.user, secretAccessKey: secret ?? '' };
  return new S3Client({
    ...clientConfig,
    endpoint,
    credentials: chain && !isAnonymous ? chain : keys,
    ...(isAnonymous && { signer: { sign: (request) => Promise.resolve(request) } }),
    // Other servers seldom have a host name for each bucket.
    forcePathStyle: Boolean(
      endpoint ?? process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL,
    ),
    followRegionRedirects: true,
    expectContinueHeader: false,
    // Many servers know only Content-MD5, which each upload carries.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });
}

/** The HTTP status behind an error from `S3Bucket.send`, or 0. */
export function statusBehind(error: unknown): number {
  const { $metadata } = ((error as Error).cause ?? {}) as Partial<S3ServiceException>;
  return $metadata?.httpStatusCode ?? 0;
}

/** The server answered with success, but the object is not there to show for it. */
export function unconfirmed(displayPath: string): SluiceError {
  return new SluiceError('bad-response', msg('s3.unconfirmed', { displayPath }), {
    retryable: true,
  });
}

/** One bucket, with its failures put into words. */
export class S3Bucket {
  readonly name: string;
  /** rclone's server lists an object with its source's time, but gives the upload's time for HEAD. */
  listsSourceTimes: boolean | undefined;

  readonly #account: ServerAccount;
  readonly #services: Services;
  readonly #http: HttpSession;
  #client: Promise<S3Client> | undefined;
  #isVersioned: boolean | undefined;

  constructor(account: ServerAccount, services: Services) {
    this.name = account.address.host;
    this.#account = account;
    this.#services = services;
    this.#http = new HttpSession(services);
  }

  displayPathOf(key: string): string {
    return addressOf(this.#account, key);
  }

  async send<Output>(
    key: string,
    call: CallOptions,
    request: (client: S3Client, sending: Sending) => Promise<Output>,
    requestKind?: RequestKind,
  ): Promise<Output> {
    try {
      const client = await (this.#client ??= createClient(
        this.#account,
        transport(this.#http, this.#services),
      ));
      return await request(client, { abortSignal: call.signal, call, requestKind });
    } catch (error) {
      call.signal.throwIfAborted();
      const explained = error instanceof SluiceError ? error : this.#explain(error, key);
      // The user may yet provide credentials, or renew them.
      if (explained.code === 'auth-required' || explained.code === 'permission-denied')
        this.#client = undefined;
      throw explained;
    }
  }

  /** False where the server does not say. */
  async isVersioned(call: CallOptions): Promise<boolean> {
    const command = new GetBucketVersioningCommand({ Bucket: this.name });
    return (this.#isVersioned ??= await this.send('', call, (client, sending) =>
      client.send(command, sending),
    ).then(
      ({ Status }) => Status !== undefined,
      (error: unknown) => {
        if (statusBehind(error) === 0 || hasCode(error, 'auth-required')) throw error;
        return false;
      },
    ));
  }

  close(): void {
    this.#http.close();
  }

  #explain(cause: unknown, key: string): SluiceError {
    const { name = '', $metadata } = cause as Partial<S3ServiceException>;
    const status = $metadata?.httpStatusCode ?? 0;
    const displayPath = this.displayPathOf(key);
    const choose = (): SluiceError => {
      if (LOGIN_FAULT.test(name) || status === 401)
        return loginRefused(this.#account, msg('s3.checkLogin'));
      if (name === 'CredentialsProviderError')
        return loginRefused(this.#account, msg('s3.noCredentials'));
      if (name === 'NoSuchBucket')
        return new SluiceError('folder-missing', msg('s3.noBucket', { bucket: this.name }));
      if (name === 'InvalidObjectState')
        return new SluiceError('unsupported', msg('s3.archived', { displayPath }));
      if (status === 404) return notFound(displayPath);
      if (status === 403 && name !== 'RequestTimeTooSkewed') return denied(displayPath);
      if (status === 507 || name === 'QuotaExceeded') return serverFull(displayPath);
      // Any other error is the SDK's failure to parse an answer.
      const message =
        cause instanceof S3ServiceException
          ? msg('server.failed', { displayPath, words: quoted(`${name}: ${cause.message}`) })
          : msg('s3.badAnswer', { displayPath });
      const { code, retryable } =
        status >= 300
          ? statusError(status, this.name)
          : { code: 'bad-response' as const, retryable: status > 0 };
      return new SluiceError(code, message, {
        retryable: retryable || /RequestTimeout|BadDigest/.test(name),
      });
    };
    const { code, template, retryable } = choose();
    return new SluiceError(code, template, { retryable, cause });
  }
}
