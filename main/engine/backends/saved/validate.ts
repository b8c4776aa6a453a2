import { isLocationName } from '../../../../shared/address.ts';
import type { LocationDraft, Login } from '../../../../shared/api/locations.ts';
import { problemWith, valuesOf } from '../../../../shared/backends/field-values.ts';
import { backendOf } from '../../../../shared/backends/index.ts';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg, type Message } from '../../../../shared/messages/message.ts';
import {
  accountOf,
  parseServerAddress,
  type ServerAddress,
} from '../../../../shared/server-address.ts';
import { requireAbsolute } from '../../../base/fs/file-names.ts';
import type { LocationRow } from './repository.ts';

export interface CheckedDraft {
  address: ServerAddress;
  login: Login;
  /** Undefined if none was given. */
  secret: string | undefined;
}

function invalid(message: Message): SluiceError {
  return new SluiceError('invalid-input', message);
}

export function requireLocationName(name: string): string {
  if (isLocationName(name)) return name;
  throw invalid(msg('location.badName'));
}

/** Returns the login as it is stored, with full paths. */
function checkLogin(login: Login, { scheme }: ServerAddress): Login {
  const declared = backendOf(scheme).logins.find(({ method }) => method === login.method);
  if (!declared) throw invalid(msg('location.wrongMethod', { scheme, method: login.method }));
  const values = valuesOf(login);
  const checked = { ...login };
  for (const field of declared.fields) {
    const value = values[field.name] ?? '';
    const problem = problemWith(field, value);
    if (problem) throw invalid(problem);
    if (field.type === 'file') Object.assign(checked, { [field.name]: requireAbsolute(value) });
  }
  return checked;
}

export function checkDraft({ address: typed, login, secret }: LocationDraft): CheckedDraft {
  const { address, password } = parseServerAddress(typed.trim());
  const checkedLogin = checkLogin(login, address);
  const given = secret ?? (login.method === 'password' ? password : undefined);
  if (/[\r\n\0]/.test(given ?? '')) throw invalid(msg('location.lineBreakInSecret'));
  if (given && login.method === 'password' && !address.user)
    throw invalid(msg('address.passwordWithoutUser'));
  return { address, login: checkedLogin, secret: given };
}

/** An edit must not send what was saved for one server or purpose to another. */
export function keepsSecrets(saved: LocationRow, { address, login }: CheckedDraft): boolean {
  const purposeOf = (of: Login): string =>
    of.method === 'oauth' ? `${of.tokenUrl} ${of.clientId}` : of.method;
  return (
    accountOf(parseServerAddress(saved.address).address) === accountOf(address) &&
    purposeOf(saved.login) === purposeOf(login)
  );
}
