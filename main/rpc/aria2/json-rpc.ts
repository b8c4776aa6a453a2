import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../shared/errors.ts';
import { TimeSlice } from '../../base/async/time-slice.ts';
import { CallParams, isStruct, type Struct } from './call-params.ts';
import type { Caller } from './caller.ts';
import { addingMethods } from './methods/adding.ts';
import { controllingMethods } from './methods/controlling.ts';
import { editingMethods } from './methods/editing.ts';
import { globalMethods } from './methods/global.ts';
import { positionMethods } from './methods/positions.ts';
import { statusMethods } from './methods/status.ts';
import { NOTIFICATIONS } from './notifications.ts';
import { RpcError } from './rpc-error.ts';
import type { MethodTable, Session } from './session.ts';

const WRONG_TOKEN_DELAY_MS = 250;

const METHODS: MethodTable = {
  ...addingMethods,
  ...controllingMethods,
  ...positionMethods,
  ...statusMethods,
  ...editingMethods,
  ...globalMethods,
};
const MULTICALL = 'system.multicall';
const SYSTEM_METHODS = [MULTICALL, 'system.listMethods', 'system.listNotifications'];

/** `status` is what aria2 answers with over HTTP. */
export interface Answer {
  status: number;
  body: unknown;
}

export function failure(status: number, code: number, message: string, id: unknown = null): Answer {
  return { status, body: { id, jsonrpc: '2.0', error: { code, message } } };
}

/** Calls are made in their order, without blocking the event loop. */
async function inOrder<Item, Value>(items: Item[], work: (item: Item) => Promise<Value>) {
  const values: Value[] = [];
  const slice = new TimeSlice();
  for (const item of items) {
    if (slice.isOver) await slice.next();
    values.push(await work(item));
  }
  return values;
}

/** Answers one request or one WebSocket message, whatever carried it. */
export class Exchange {
  readonly #session: Session;
  readonly #caller: Caller;

  constructor(session: Session, caller: Caller) {
    this.#session = session;
    this.#caller = caller;
  }

  async answerText(text: string): Promise<Answer> {
    let message: unknown;
    try {
      message = JSON.parse(text);
    } catch {
      // It is refused below, like any JSON that is not a request.
    }
    return this.answer(message);
  }

  async answer(message: unknown): Promise<Answer> {
    let answer = failure(500, -32700, 'Parse error.');
    if (isStruct(message)) answer = await this.#answerRequest(message);
    if (Array.isArray(message)) {
      const answers = await inOrder(message.filter(isStruct), (one) => this.#answerRequest(one));
      answer = { status: 200, body: answers.map(({ body }) => body) };
    }
    if (this.#caller.guessedWrong) await sleep(WRONG_TOKEN_DELAY_MS);
    return answer;
  }

  async #answerRequest({ id, method, params = [] }: Struct): Promise<Answer> {
    // The id is echoed, and a deeply nested one could not be serialised.
    if (id === undefined || (typeof id === 'object' && id !== null)) {
      return failure(400, -32600, 'Invalid Request.');
    }
    if (typeof method !== 'string') return failure(400, -32600, 'Invalid Request.', id);
    if (!Array.isArray(params)) return failure(500, -32602, 'Invalid params.', id);
    try {
      return {
        status: 200,
        body: { id, jsonrpc: '2.0', result: await this.#call(method, params) },
      };
    } catch (error) {
      return failure(400, 1, messageOf(error), id);
    }
  }

  #call(name: string, params: unknown[]): unknown {
    switch (name) {
      case 'system.listMethods':
        return [...Object.keys(METHODS), ...SYSTEM_METHODS];
      case 'system.listNotifications':
        return NOTIFICATIONS;
      case MULTICALL:
        return inOrder(new CallParams(params).list(0), (call) => this.#callNested(call));
    }
    const ownParams = new CallParams(this.#caller.authorize(params));
    const method = Object.hasOwn(METHODS, name) ? METHODS[name] : undefined;
    if (!method) throw new RpcError(`No such method: ${name}`);
    return method(ownParams, this.#session);
  }

  async #callNested(call: unknown): Promise<unknown> {
    try {
      if (!isStruct(call)) throw new RpcError('system.multicall expected struct.');
      const { methodName, params } = call;
      if (typeof methodName !== 'string') throw new RpcError('Missing methodName.');
      if (methodName === MULTICALL) throw new RpcError('Recursive system.multicall forbidden.');
      return [await this.#call(methodName, Array.isArray(params) ? params : [])];
    } catch (error) {
      return { code: 1, message: messageOf(error) };
    }
  }
}
