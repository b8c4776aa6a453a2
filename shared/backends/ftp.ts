import { msg } from '../messages/message.ts';
import type { Backend } from './backend.ts';
import { NO_LOGIN, PASSWORD_LOGIN, SERVER_HOST } from './fields.ts';

export const ftp = {
  schemes: {
    ftpes: { label: msg('backend.ftpes') },
    ftps: { label: msg('backend.ftps') },
    ftp: { label: msg('backend.ftp'), unencrypted: true },
  },
  icon: 'server',
  host: SERVER_HOST,
  paths: 'login',
  options: [],
  logins: [PASSWORD_LOGIN, NO_LOGIN],
} satisfies Backend;
