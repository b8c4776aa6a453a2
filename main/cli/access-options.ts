import type { AccessRequest } from '../../shared/api/downloads.ts';
import { header, text } from './option-values.ts';
import { repeated, single, type OptionValues } from './options.ts';

export const accessOptions = {
  header: repeated("'Name: value'", header, 'Send this header; may be repeated', 'H'),
  proxy: single('URL', text, 'Connect through this proxy'),
};

export function toAccess(options: OptionValues<typeof accessOptions>): Promise<AccessRequest> {
  return Promise.resolve({
    headers: options.header.length > 0 ? options.header : undefined,
    proxy: options.proxy,
  });
}
