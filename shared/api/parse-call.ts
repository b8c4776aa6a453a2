import { validate } from '../validation.ts';
import { msg } from '../messages/message.ts';
import { SluiceError } from '../errors.ts';
import type { Method, ParamsOf } from './method.ts';

type MethodTable = Record<string, Method<unknown, unknown>>;

/** Checks a call that came from another process against its table of methods. */
export function parseCall<Methods extends MethodTable>(
  methods: Methods,
  name: unknown,
  params: unknown,
): { name: keyof Methods & string; params: ParamsOf<Methods[keyof Methods]> } {
  const method = typeof name === 'string' && Object.hasOwn(methods, name) && methods[name];
  if (!method)
    throw new SluiceError('unsupported', msg('call.unknownMethod', { name: String(name) }));
  return { name, params: validate(method.params, params) as ParamsOf<Methods[keyof Methods]> };
}
