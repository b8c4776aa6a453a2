import { z } from 'zod';

/** One call of an API: the schema of its parameters and the type of its result. */
export interface Method<Params, Result> {
  params: z.ZodType<Params>;
  /** Carries the type only. */
  result?: Result;
}

export type ParamsOf<M> = M extends Method<infer Params, unknown> ? Params : never;
export type ResultOf<M> = M extends Method<unknown, infer Result> ? Result : never;

/** The functions that serve a table of methods. */
export type Handlers<Methods> = {
  [Name in keyof Methods]: (
    params: ParamsOf<Methods[Name]>,
  ) => ResultOf<Methods[Name]> | Promise<ResultOf<Methods[Name]>>;
};

export function takes<Params>(params: z.ZodType<Params>): {
  returns<Result = void>(): Method<Params, Result>;
} {
  return { returns: () => ({ params }) };
}

export const noParams = z.strictObject({});
export const idSchema = z.int().positive();
