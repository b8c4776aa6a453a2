import { msg } from '../messages/message.ts';
import type { Backend } from './backend.ts';
import { loginMethod, PASSWORD_LOGIN, SERVER_HOST } from './fields.ts';

/** Without one, `~/.ssh/config` or the local account gives it. */
const user = { label: msg('backend.user'), required: false };

export const sftp = {
  schemes: { sftp: { label: msg('backend.sftp') } },
  icon: 'server',
  host: SERVER_HOST,
  paths: 'home',
  options: [],
  logins: [
    PASSWORD_LOGIN,
    loginMethod({
      id: 'key',
      method: 'key',
      label: msg('backend.sftp.key'),
      user,
      secret: msg('backend.sftp.passphrase'),
      fields: [
        {
          name: 'keyFile',
          label: msg('backend.sftp.keyFile'),
          required: true,
          type: 'file',
          flag: { name: 'key', placeholder: 'FILE', help: msg('backend.sftp.keyFile.help') },
        },
      ],
    }),
    loginMethod({
      id: 'agent',
      method: 'password',
      label: msg('backend.sftp.agent'),
      user,
      fields: [],
    }),
  ],
} satisfies Backend;
