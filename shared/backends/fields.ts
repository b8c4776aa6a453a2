import type { Login } from '../api/locations.ts';
import { msg } from '../messages/message.ts';
import type { Backend, Field, LoginMethod } from './backend.ts';

/** Ties a method's fields to the names under which its login is stored. */
export function loginMethod<Method extends Login['method']>(
  login: Omit<LoginMethod, 'method' | 'fields'> & {
    method: Method;
    fields: Field<Exclude<keyof Extract<Login, { method: Method }>, 'method'> & string>[];
  },
): LoginMethod {
  return login;
}

export const SERVER_HOST: Backend['host'] = {
  label: msg('backend.host'),
  example: msg('backend.host.example'),
  hasPort: true,
  invalid: msg('backend.host.invalid'),
};

export const PASSWORD_LOGIN = loginMethod({
  id: 'password',
  method: 'password',
  label: msg('backend.password'),
  user: { label: msg('backend.user'), required: true },
  secret: msg('backend.password'),
  fields: [],
});

export const NO_LOGIN = loginMethod({
  id: 'anonymous',
  method: 'password',
  label: msg('backend.noLogin'),
  fields: [],
});
