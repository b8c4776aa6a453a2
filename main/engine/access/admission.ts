import type { AccessRequest } from '../../../shared/api/downloads.ts';
import type { Access } from '../net/http-client.ts';
import { parseLink, requireSafeHeaders } from '../net/links.ts';
import type { Services } from '../services.ts';

/** Checks what a client sent, for requests that belong to no task. Nothing is stored. */
export function passingAccess({ headers, proxy }: AccessRequest): Promise<Access> {
  requireSafeHeaders(headers ?? []);
  return Promise.resolve({ headers, proxy });
}

/** Checks what a client sent, and returns the fields to spread into a task's spec. */
export function admitAccess(request: AccessRequest, _services: Services): Promise<Access> {
  return passingAccess(request);
}

/** Checks a task's new links, and returns the fields to spread into its spec. */
export function admitLinks(
  links: string[],
  _earlier: Access & { urls: string[] },
  _services: Services,
): Promise<Access & { urls: string[] }> {
  return Promise.resolve({ urls: [...new Set(links.map((link) => parseLink(link).href))] });
}
