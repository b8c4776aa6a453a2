import { msg, type Message } from '../messages/message.ts';
import type { Backend } from './backend.ts';
import { loginMethod, NO_LOGIN, PASSWORD_LOGIN, SERVER_HOST } from './fields.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function requireHttps(link: string): Message | undefined {
  const url = URL.canParse(link) ? new URL(link) : undefined;
  const isLoopback = url?.protocol === 'http:' && LOOPBACK.test(url.hostname);
  return url?.protocol === 'https:' || isLoopback ? undefined : msg('backend.oauth.needsHttps');
}

const TOKEN_LOGIN = loginMethod({
  id: 'token',
  method: 'token',
  label: msg('backend.token'),
  secret: msg('backend.token.secret'),
  fields: [],
  flag: { name: 'token', help: msg('backend.token.help') },
});

const OAUTH_LOGIN = loginMethod({
  id: 'oauth',
  method: 'oauth',
  label: msg('backend.oauth'),
  secret: msg('backend.oauth.secret'),
  fields: [
    {
      name: 'authorizationUrl',
      label: msg('backend.oauth.authorizationUrl'),
      required: true,
      flag: {
        name: 'auth-url',
        placeholder: 'URL',
        help: msg('backend.oauth.authorizationUrl.help'),
      },
      validate: requireHttps,
    },
    {
      name: 'tokenUrl',
      label: msg('backend.oauth.tokenUrl'),
      required: true,
      flag: { name: 'token-url', placeholder: 'URL', help: msg('backend.oauth.tokenUrl.help') },
      validate: requireHttps,
    },
    {
      name: 'scope',
      label: msg('backend.oauth.scope'),
      example: msg('backend.optional'),
      flag: { name: 'scope', placeholder: 'SCOPE', help: msg('backend.oauth.scope.help') },
    },
    {
      name: 'redirectPort',
      label: msg('backend.oauth.redirectPort'),
      example: msg('backend.oauth.redirectPort.example'),
      hint: (port) => msg('backend.oauth.redirectPort.hint', { port: port && `:${port}` }),
      type: 'port',
      flag: {
        name: 'redirect-port',
        placeholder: 'N',
        help: msg('backend.oauth.redirectPort.help'),
      },
    },
    {
      name: 'clientId',
      label: msg('backend.oauth.clientId'),
      required: true,
      flag: { name: 'client-id', placeholder: 'ID', help: msg('backend.oauth.clientId.help') },
    },
  ],
});

export const webdav = {
  schemes: {
    davs: { label: msg('backend.davs') },
    dav: { label: msg('backend.dav'), unencrypted: true },
  },
  icon: 'cloud',
  host: SERVER_HOST,
  paths: 'root',
  options: [],
  logins: [PASSWORD_LOGIN, TOKEN_LOGIN, OAUTH_LOGIN, NO_LOGIN],
} satisfies Backend;
