import { msg } from '../messages/message.ts';
import type { Backend } from './backend.ts';
import { loginMethod } from './fields.ts';

export const s3 = {
  schemes: { s3: { label: msg('backend.s3') } },
  icon: 'database',
  host: {
    label: msg('backend.s3.bucket'),
    hasPort: false,
    invalid: msg('backend.s3.bucket.invalid'),
  },
  paths: 'keys',
  options: [
    {
      name: 'endpoint',
      label: msg('backend.s3.endpoint'),
      example: msg('backend.s3.endpoint.example'),
      flag: { name: 'endpoint', placeholder: 'URL', help: msg('backend.s3.endpoint.help') },
      validate: (link) =>
        /^https?:\/\/[^@?#&]+$/i.test(link) && URL.canParse(link)
          ? undefined
          : msg('backend.s3.endpoint.invalid'),
    },
    {
      name: 'region',
      label: msg('backend.s3.region'),
      example: msg('backend.optional'),
      flag: { name: 'region', placeholder: 'NAME', help: msg('backend.s3.region.help') },
    },
    {
      name: 'profile',
      label: msg('backend.s3.profile'),
      example: msg('backend.optional'),
      flag: { name: 'profile', placeholder: 'NAME', help: msg('backend.s3.profile.help') },
    },
  ],
  logins: [
    loginMethod({
      id: 'accessKey',
      method: 'password',
      label: msg('backend.s3.accessKey'),
      user: { label: msg('backend.s3.accessKey'), required: true },
      secret: msg('backend.s3.secretKey'),
      fields: [],
    }),
    loginMethod({ id: 'chain', method: 'password', label: msg('backend.s3.chain'), fields: [] }),
  ],
} satisfies Backend;
