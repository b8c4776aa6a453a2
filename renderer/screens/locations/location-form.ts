import { schemeOf, type RemoteScheme } from '../../../shared/address.ts';
import type { LocationDraft, Login, SavedLocation } from '../../../shared/api/locations.ts';
import {
  formatServerAddress,
  parseServerAddress,
  type ServerAddress,
} from '../../../shared/server-address.ts';

/** Finer than the engine's: a password login without a password has a name of its own here. */
export type Method = Login['method'] | 'agent' | 'anonymous' | 'accessKey' | 'chain';

const DAV: Method[] = ['password', 'token', 'oauth', 'anonymous'];
const FTP: Method[] = ['password', 'anonymous'];
export const METHODS: Record<RemoteScheme, Method[]> = {
  sftp: ['password', 'key', 'agent'],
  davs: DAV,
  dav: DAV,
  ftpes: FTP,
  ftps: FTP,
  ftp: FTP,
  s3: ['accessKey', 'chain'],
};

const BLANK_TEXTS = {
  name: '',
  host: '',
  folder: '',
  user: '',
  secret: '',
  endpoint: '',
  region: '',
  profile: '',
  keyFile: '',
  clientId: '',
  authorizationUrl: '',
  tokenUrl: '',
  scope: '',
  redirectPort: '',
};
export type TextName = keyof typeof BLANK_TEXTS;
export type LocationForm = typeof BLANK_TEXTS & { scheme: RemoteScheme; method: Method };

export const BLANK_FORM: LocationForm = { ...BLANK_TEXTS, scheme: 'sftp', method: 'password' };

export const hasUser = (method: Method): boolean =>
  ['password', 'key', 'agent', 'accessKey'].includes(method);
export const hasSecret = (method: Method): boolean =>
  !['agent', 'anonymous', 'chain'].includes(method);

export function withScheme(form: LocationForm, scheme: RemoteScheme): LocationForm {
  const [usual = 'password'] = METHODS[scheme];
  return { ...form, scheme, method: METHODS[scheme].includes(form.method) ? form.method : usual };
}

function withAddress(
  form: LocationForm,
  { scheme, host, user, names, options }: ServerAddress,
): LocationForm {
  const isFromRoot = scheme === 'sftp' && names[0] !== '~';
  const folder = (isFromRoot ? '/' : '') + names.join('/').replace(/^\/\//, '/');
  return { ...withScheme(form, scheme), host, folder, user: user || form.user, ...options };
}

/** A whole address in the server's field is spread over the others. */
export function withHostSpread(form: LocationForm): LocationForm {
  const text = form.host.trim().replace(/^http(s?):/i, 'dav$1:');
  if (!schemeOf(text)) return form;
  try {
    const { address, password } = parseServerAddress(text);
    return { ...withAddress(form, address), secret: password ?? form.secret };
  } catch {
    // Saving or testing it says what is wrong.
    return form;
  }
}

export function formOf({
  name,
  address: text,
  login,
  hasSecret: isSecretSaved,
}: SavedLocation): LocationForm {
  const { address } = parseServerAddress(text);
  const form = withAddress({ ...BLANK_FORM, name }, address);
  if (login.method === 'oauth')
    return { ...form, ...login, redirectPort: String(login.redirectPort ?? '') };
  if (login.method !== 'password') return { ...form, ...login };
  if (address.scheme === 'sftp') return { ...form, method: isSecretSaved ? 'password' : 'agent' };
  if (address.user) return form;
  return { ...form, method: address.scheme === 's3' ? 'chain' : 'anonymous' };
}

export function missingIn(form: LocationForm): TextName[] {
  const needs: Partial<Record<Method, TextName[]>> = {
    password: ['user'],
    accessKey: ['user'],
    key: ['keyFile'],
    oauth: ['clientId', 'authorizationUrl', 'tokenUrl'],
  };
  return (['name', 'host', ...(needs[form.method] ?? [])] as const).filter(
    (name) => form[name].trim() === '',
  );
}

export function hasBadPort({ method, redirectPort }: LocationForm): boolean {
  const port = Number(redirectPort);
  return (
    method === 'oauth' &&
    redirectPort !== '' &&
    !(Number.isInteger(port) && port > 0 && port < 65_536)
  );
}

function loginOf(form: LocationForm): Login {
  const { method } = form;
  if (method === 'key') return { method, keyFile: form.keyFile.trim() };
  if (method !== 'oauth') return { method: method === 'token' ? method : 'password' };
  return {
    method,
    clientId: form.clientId.trim(),
    authorizationUrl: form.authorizationUrl.trim(),
    tokenUrl: form.tokenUrl.trim(),
    scope: form.scope.trim(),
    ...(form.redirectPort && { redirectPort: Number(form.redirectPort) }),
  };
}

function namesOf({ scheme, folder }: LocationForm): string[] {
  const names = folder.split('/').filter(Boolean);
  const isFromRoot = folder.startsWith('/');
  if (scheme === 'sftp') return isFromRoot || names[0] === '~' ? names : ['~', ...names];
  return scheme.startsWith('ftp') && isFromRoot ? ['/', ...names] : names;
}

export function draftOf(form: LocationForm): LocationDraft {
  const { scheme, method, endpoint, region, profile } = form;
  const address = formatServerAddress({
    scheme,
    user: hasUser(method) ? form.user.trim() : '',
    host: form.host.trim(),
    names: namesOf(form),
    options: scheme === 's3' ? { endpoint: endpoint.trim(), region: region.trim(), profile } : {},
  });
  // An empty field keeps the saved secret, and a method without one drops it.
  const secret = hasSecret(method) ? form.secret || undefined : '';
  return { name: form.name.trim(), address, login: loginOf(form), secret };
}
