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
  if (!method) throw new SluiceError('unsupported', `There is no method "${String(name)}".`);
  const parsed = method.params.safeParse(params);
  if (!parsed.success) {
    const problems = parsed.error.issues
      .slice(0, 3)
      .map((issue) => [issue.path.join('.'), issue.message].filter(Boolean).join(': '));
    throw new SluiceError('invalid-input', `Invalid value. ${problems.join('; ')}`);
  }
  return { name, params: parsed.data as ParamsOf<Methods[keyof Methods]> };
}
