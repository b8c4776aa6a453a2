import type { Login } from '../api/locations.ts';
import type { Message } from '../messages/message.ts';

// What a back end declares. The address parser, the window's form and the flags of
// `sluice location add` are generated from it.

/** One text field in the form, and one flag on the command line. */
export interface Field<Name extends string = string> {
  /** Its name in the address's query or in the stored login. */
  name: Name;
  label: Message;
  example?: Message;
  hint?: (value: string) => Message;
  required?: boolean;
  type?: 'file' | 'port';
  flag: { name: string; placeholder: string; help: Message };
  /** Returns why a value that is not empty is wrong. */
  validate?: (value: string) => Message | undefined;
}

export interface LoginMethod {
  /** Unique within a back end. Several can be stored as one `method`. */
  id: string;
  method: Login['method'];
  label: Message;
  user?: { label: Message; required: boolean };
  /** The label of its password, passphrase or token. */
  secret?: Message;
  fields: readonly Field[];
  /** Selects a method that has no field whose flag could. */
  flag?: { name: string; help: Message };
}

/**
 * - `root`: from the top of the server.
 * - `home`: from the top, or from the user's home after `/~`.
 * - `login`: from the login's folder, or from the top after a second slash.
 * - `keys`: from the top, and written without percent-escapes.
 */
export type PathStyle = 'root' | 'home' | 'login' | 'keys';

export interface Backend {
  schemes: Record<string, { label: Message; unencrypted?: boolean }>;
  icon: 'server' | 'cloud' | 'database';
  host: { label: Message; example?: Message; hasPort: boolean; invalid: Message };
  paths: PathStyle;
  /** Kept in the address's query, so none may be a secret. */
  options: readonly Field[];
  /** The first is the default. */
  logins: readonly [LoginMethod, ...LoginMethod[]];
}
