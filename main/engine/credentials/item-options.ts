import type { DownloadItem, DownloadRequest } from '../../../shared/api/downloads.ts';

import type { Services } from '../core/services.ts';
import type { Access, Credentials } from './request-options.ts';
import { splitAccess, splitHeaders, splitLinks } from './extract-secrets.ts';
import { TaskSecrets } from './task-secrets.ts';

/** Gives each item of one request its links and access in the form that its task stores. */
export class RequestAccess {
  readonly #shared: Access;
  readonly #secrets: TaskSecrets;
  readonly #fullSecret: string | undefined;
  /** For foreign items: only what has a scope of its own. */
  readonly #scopedSecret: string | undefined;

  static async of(request: DownloadRequest, services: Services): Promise<RequestAccess> {
    const [shared, credentials] = await splitAccess(request);
    return new RequestAccess(shared, credentials, request.items, services);
  }

  private constructor(
    shared: Access,
    credentials: Credentials,
    items: DownloadItem[],
    services: Services,
  ) {
    const { cookies, proxyLogins } = credentials;
    this.#shared = shared;
    this.#secrets = new TaskSecrets(services);

    if (items.some(({ foreign }) => !foreign))
      this.#fullSecret = this.#secrets.nameFor(credentials);
    if (items.some(({ foreign }) => foreign))
      this.#scopedSecret = this.#secrets.nameFor({ cookies, proxyLogins });
  }

  /** Such an item must pass through `forItem` before `save`. */
  mayAddSecrets({ url, mirrors, headers }: DownloadItem): boolean {
    return (
      headers !== undefined || url.includes('@') || !!mirrors?.some((link) => link.includes('@'))
    );
  }

  forItem(
    url: URL,
    mirrors: URL[],
    { headers, foreign }: DownloadItem,
  ): Access & { urls: string[] } {
    const { urls, linkLogins } = splitLinks([url, ...mirrors]);
    const fields = { urls, ...this.#shared };
    if (linkLogins) fields.linkSecret = this.#secrets.nameFor({ linkLogins });

    const names = [foreign ? this.#scopedSecret : this.#fullSecret];
    if (headers) {
      const { open, secret } = splitHeaders(headers);
      if (open) fields.headers = [...(fields.headers ?? []), ...open];
      names.push(this.#secrets.nameFor({ headers: secret }));
    }
    const secrets = names.filter((name) => name !== undefined);
    return secrets.length > 0 ? { ...fields, secrets, secretsOrigin: url.origin } : fields;
  }

  save(): Promise<void> {
    return this.#secrets.save();
  }
}
