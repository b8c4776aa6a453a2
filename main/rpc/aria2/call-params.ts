import { RpcError } from './rpc-error.ts';

export type Struct = Record<string, unknown>;

export function isStruct(value: unknown): value is Struct {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const isText = (value: unknown): value is string => typeof value === 'string';
const isInteger = (value: unknown): value is number => Number.isInteger(value);
const isList = (value: unknown): value is unknown[] => Array.isArray(value);

/** The parameters that follow the token. The error messages are aria2's, which clients may match. */
export class CallParams {
  readonly #values: unknown[];

  constructor(values: unknown[]) {
    this.#values = values;
  }

  /** Null counts as left out: many clients send it to skip a parameter. */
  has(index: number): boolean {
    return (this.#values[index] ?? null) !== null;
  }

  text(index: number): string {
    return this.#required(index, isText);
  }

  list(index: number): unknown[] {
    return this.#required(index, isList);
  }

  texts(index: number): string[] {
    return this.list(index).filter(isText);
  }

  struct(index: number): Struct {
    return this.#required(index, isStruct);
  }

  integer(index: number, min = -Infinity): number {
    const value = this.#required(index, isInteger);
    if (value >= min) return value;
    throw new RpcError(
      `The integer parameter at ${index} has invalid value: the value must be greater than or equal to ${min}.`,
    );
  }

  /** An optional position in a list. */
  position(index: number): number | undefined {
    if (!this.has(index)) return undefined;
    const position = this.integer(index);
    if (position < 0) throw new RpcError('Position must be greater than or equal to 0.');
    return position;
  }

  #required<Value>(index: number, isRight: (value: unknown) => value is Value): Value {
    const value = this.#values[index];
    if (isRight(value)) return value;
    const fault = value === undefined ? 'is required but missing' : 'has wrong type';
    throw new RpcError(`The parameter at ${index} ${fault}.`);
  }
}
