import { schemeOf } from '../../../shared/address.ts';
import type { LocationDraft, SavedLocation } from '../../../shared/api/locations.ts';
import type { Field, LoginMethod } from '../../../shared/backends/backend.ts';
import {
  loginFrom,
  problemWith,
  valuesOf,
  type FieldValues,
} from '../../../shared/backends/field-values.ts';
import { backendOf, type RemoteScheme } from '../../../shared/backends/index.ts';
import { parseScpAddress } from '../../../shared/scp-address.ts';
import {
  formatServerAddress,
  parseServerAddress,
  type ServerAddress,
} from '../../../shared/server-address.ts';

/** The fields that every back end has. */
export type BaseField = 'name' | 'host' | 'folder' | 'user' | 'secret';

export interface LocationForm extends Record<BaseField, string> {
  scheme: RemoteScheme;
  login: LoginMethod;
  /** Of the fields that the back end and the login declare. */
  values: FieldValues;
}

export const BLANK_FORM: LocationForm = {
  name: '',
  host: '',
  folder: '',
  user: '',
  secret: '',
  scheme: 'sftp',
  login: backendOf('sftp').logins[0],
  values: {},
};

export function withScheme(form: LocationForm, scheme: RemoteScheme): LocationForm {
  const { logins } = backendOf(scheme);
  return { ...form, scheme, login: logins.includes(form.login) ? form.login : logins[0] };
}

function withAddress(
  form: LocationForm,
  { scheme, host, user, names, options }: ServerAddress,
): LocationForm {
  const isFromRoot = backendOf(scheme).paths === 'home' && names[0] !== '~';
  const folder = (isFromRoot ? '/' : '') + names.join('/').replace(/^\/\//, '/');
  const values = { ...form.values, ...options };
  return { ...withScheme(form, scheme), host, folder, user: user || form.user, values };
}

/** A whole address in the server's field is split over the others. */
export function withHostSpread(form: LocationForm): LocationForm {
  const text = form.host.trim().replace(/^http(s?):/i, 'dav$1:');
  try {
    // `host:22` is a host and its port.
    if (!schemeOf(text))
      return /:\d*$/.test(text) ? form : withAddress(form, parseScpAddress(text));
    const { address, password } = parseServerAddress(text);
    return { ...withAddress(form, address), secret: password ?? form.secret };
  } catch {
    // Saving or testing it says what is wrong.
    return form;
  }
}

export function formOf({ name, address: text, login, hasSecret }: SavedLocation): LocationForm {
  const { address } = parseServerAddress(text);
  const form = withAddress({ ...BLANK_FORM, name, values: valuesOf(login) }, address);
  // Several choices can be stored as one method. They differ in having a user or a secret.
  const stored = backendOf(address.scheme).logins.filter(({ method }) => method === login.method);
  const fitting = stored.filter(({ user }) => (address.user ? user : !user?.required));
  const best = fitting.find(({ secret }) => Boolean(secret) === hasSecret) ?? fitting[0];
  return { ...form, login: best ?? stored[0] ?? form.login };
}

export function missingIn(form: LocationForm): BaseField[] {
  const required: BaseField[] = form.login.user?.required
    ? ['name', 'host', 'user']
    : ['name', 'host'];
  return required.filter((name) => form[name].trim() === '');
}

export const valueOf = (form: LocationForm, { name }: Field): string =>
  form.values[name]?.trim() ?? '';

export function hasInvalidField(form: LocationForm): boolean {
  const fields = [...backendOf(form.scheme).options, ...form.login.fields];
  return fields.some((field) => problemWith(field, valueOf(form, field)));
}

function namesOf({ scheme, folder }: LocationForm): string[] {
  const { paths } = backendOf(scheme);
  const names = folder.split('/').filter(Boolean);
  const isFromRoot = folder.startsWith('/');
  if (paths === 'home') return isFromRoot || names[0] === '~' ? names : ['~', ...names];
  return paths === 'login' && isFromRoot ? ['/', ...names] : names;
}

export function draftOf(form: LocationForm): LocationDraft {
  const { scheme, login } = form;
  const address = formatServerAddress({
    scheme,
    user: login.user ? form.user.trim() : '',
    host: form.host.trim(),
    names: namesOf(form),
    options: Object.fromEntries(
      backendOf(scheme).options.map((field) => [field.name, valueOf(form, field)]),
    ),
  });
  // An empty field keeps the saved secret, and a method without one drops it.
  const secret = login.secret ? form.secret || undefined : '';
  return { name: form.name.trim(), address, login: loginFrom(login, form.values), secret };
}
