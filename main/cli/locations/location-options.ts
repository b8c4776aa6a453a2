import { text as readAll } from 'node:stream/consumers';
import { schemeOf } from '../../../shared/address.ts';
import type { LocationDraft } from '../../../shared/api/locations.ts';
import type { Field, LoginMethod } from '../../../shared/backends/backend.ts';
import { loginFrom, problemWith, type FieldValues } from '../../../shared/backends/field-values.ts';
import { PASSWORD_LOGIN } from '../../../shared/backends/fields.ts';
import { backendOf, BACKENDS } from '../../../shared/backends/index.ts';
import { inEnglish } from '../../../shared/messages/message.ts';
import { parseScpAddress } from '../../../shared/scp-address.ts';
import { formatServerAddress, parseServerAddress } from '../../../shared/server-address.ts';
import { toLocalPath } from '../address-operand.ts';
import { UsageError } from '../exit-status.ts';
import { text } from '../option-values.ts';
import { flag, single, type Option, type OptionValues } from '../options.ts';
import { canAsk } from '../sign-in/can-ask.ts';
import { converse } from '../sign-in/terminal.ts';

const LOGINS = [...new Set(Object.values(BACKENDS).flatMap(({ logins }) => logins))];
const ADDRESS_FIELDS = Object.values(BACKENDS).flatMap(({ options }) => options);

function optionFor(field: Field): [string, Option<unknown>] {
  const parse = (given: string): string => {
    const problem = problemWith(field, text(given));
    if (problem) throw new UsageError(inEnglish(problem));
    return field.type === 'file' ? toLocalPath(given) : given;
  };
  const { name, placeholder, help } = field.flag;
  return [name, single(placeholder, parse, `add: ${inEnglish(help)}`)];
}

const declaredOptions = Object.fromEntries([
  ...LOGINS.flatMap(({ flag: own, fields }): [string, Option<unknown>][] =>
    own ? [[own.name, flag(`add: ${inEnglish(own.help)}`)]] : fields.map(optionFor),
  ),
  ...ADDRESS_FIELDS.map(optionFor),
]);

export const locationOptions = {
  secret: flag('add: ask for the password, passphrase or secret, or read it from standard input'),
  ...declaredOptions,
  replace: flag('add: change the location that has this name'),
  fingerprint: single('SHA256:…', text, 'trust: accept this key without asking'),
  'no-browser': flag('sign-in: only print the link'),
  json: flag('list, ls, test: print JSON'),
};
export type LocationOptions = OptionValues<typeof locationOptions> & Record<string, unknown>;

const flagsOf = ({ flag: own, fields }: LoginMethod): string[] =>
  own ? [own.name] : fields.map((field) => field.flag.name);

function givenValues(fields: readonly Field[], options: LocationOptions): FieldValues {
  return Object.fromEntries(
    fields.flatMap(({ name, flag: { name: flagName } }) => {
      const value = options[flagName];
      return typeof value === 'string' ? [[name, value]] : [];
    }),
  );
}

function chosenLogin(options: LocationOptions): LoginMethod {
  const givenFlag = (login: LoginMethod) => flagsOf(login).find((name) => options[name]);
  const [login = PASSWORD_LOGIN, other] = LOGINS.filter(givenFlag);
  if (other)
    throw new UsageError(
      `--${givenFlag(login) ?? ''} and --${givenFlag(other) ?? ''} belong to different logins. Give only one.`,
    );
  const missing = login.fields.filter((field) => field.required && !options[field.flag.name]);
  if (missing.length === 0) return login;
  const flags = missing.map((field) => `--${field.flag.name}`).join(', ');
  throw new UsageError(`${inEnglish(login.label)} also needs ${flags}.`);
}

/** Everything but the name. */
export async function draftOf(
  typed: string,
  options: LocationOptions,
): Promise<Omit<LocationDraft, 'name'>> {
  const method = chosenLogin(options);
  const login = loginFrom(method, givenValues(method.fields, options));
  const { address, password } = schemeOf(typed.trim())
    ? parseServerAddress(typed.trim())
    : { address: parseScpAddress(typed), password: undefined };
  const fields = backendOf(address.scheme).options;
  const foreign = ADDRESS_FIELDS.find(
    ({ flag: { name } }) => options[name] && !fields.some((own) => own.flag.name === name),
  );
  if (foreign)
    throw new UsageError(`--${foreign.flag.name} does not apply to ${address.scheme}://.`);
  Object.assign(address.options, givenValues(fields, options));
  // A method that only a flag selects consists of its secret.
  const asked = options.secret || method.flag ? await readSecret() : undefined;
  const secret = asked ?? (login.method === 'password' ? password : undefined);
  return { address: formatServerAddress(address), login, secret };
}

/** A secret among the arguments would show in the list of processes. */
async function readSecret(): Promise<string> {
  const secret = canAsk()
    ? await converse((ask) => ask('Secret: ', { hidden: true }))
    : (await readAll(process.stdin)).split(/\r?\n/)[0];
  if (!secret) throw new UsageError('No secret was given.');
  return secret;
}
