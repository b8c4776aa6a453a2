import type { SignInNeed } from '../../../shared/errors.ts';
import type { Task } from '../../../shared/task.ts';
import type { EngineConnection } from '../../control/connect-engine.ts';
import { ignore } from '../../base/async/abort.ts';
import { warn } from '../output/streams.ts';
import { canAsk } from '../sign-in/can-ask.ts';
import { retryAcrossOwners } from '../retry-call.ts';
import { followTasks, type FollowedTasks, type TaskObserver } from './follow-tasks.ts';

const MAX_LOGINS_PER_SITE = 3;

/** The tasks that failed because one site needs a login. */
interface PendingLogin {
  need: SignInNeed;
  held: Task[];
  /** How many logins the user has given. */
  logins: number;
  /** By task, how many it had been given when it last started. */
  loginsSeen: Map<number, number>;
  givenUp: boolean;
}

/**
 * Follows tasks like `followTasks`. On a terminal, tasks that need the same login share one
 * prompt and are then retried, while the others keep running.
 */
export async function followSigningIn(
  engine: EngineConnection,
  followed: FollowedTasks,
  observer: TaskObserver,
  interrupt: AbortSignal,
): Promise<void> {
  await new SigningIn(engine, observer, interrupt).run(followed);
}

class SigningIn {
  readonly #engine: EngineConnection;
  readonly #observer: TaskObserver;
  readonly #interrupt: AbortSignal;
  readonly #waits = new Map<string, PendingLogin>();
  /** What runs, by the follower that reported it. */
  readonly #running = new Map<FollowedTasks, Task[]>();
  readonly #work: Promise<void>[] = [];
  #questions = Promise.resolve();
  /** While a question is on screen, output waits here. */
  #deferredOutput: (() => void)[] | undefined;
  #hint: string | undefined;

  constructor(engine: EngineConnection, observer: TaskObserver, interrupt: AbortSignal) {
    this.#engine = engine;
    this.#observer = observer;
    this.#interrupt = interrupt;
  }

  async run(followed: FollowedTasks): Promise<void> {
    this.#follow(followed);
    // Each piece of work may add more.
    for (const work of this.#work) await work;
    if (this.#hint === undefined) return;
    this.#observer.clearProgress();
    warn(this.#hint);
  }

  #track(work: Promise<void>): void {
    this.#work.push(work);
    work.catch(ignore);
  }

  #follow(followed: FollowedTasks): void {
    const observer = this.#observer;
    const filter: TaskObserver = {
      ended: (tasks) => this.#report(tasks.filter((task) => !this.#holds(task))),
      removed: (id) => this.#show(() => observer.removed(id)),
      running: (tasks) => {
        this.#running.set(followed, tasks);
        if (!this.#deferredOutput) observer.running([...this.#running.values()].flat());
      },
      waiting: (task) => this.#show(() => observer.waiting(task)),
      clearProgress: () => observer.clearProgress(),
      flushed: () => observer.flushed(),
    };
    const following = followTasks(this.#engine, followed, filter, this.#interrupt);
    this.#track(following.finally(() => this.#running.delete(followed)));
  }

  #show(output: () => void): void {
    if (this.#deferredOutput) this.#deferredOutput.push(output);
    else output();
  }

  #report(tasks: Task[]): void {
    if (tasks.length > 0) this.#show(() => this.#observer.ended(tasks));
  }

  #holds(task: Task): boolean {
    const need = task.state === 'failed' ? task.error?.signIn : undefined;
    if (!need) return false;
    if (!canAsk()) {
      this.#hint = hintFor(need);
      return false;
    }
    const key = `${need.isProxy} ${need.origin}`;
    const wait: PendingLogin = this.#waits.get(key) ?? {
      need,
      held: [],
      logins: 0,
      loginsSeen: new Map(),
      givenUp: false,
    };
    this.#waits.set(key, wait);
    if (wait.givenUp) return false;
    wait.need = need;
    if (wait.held.push(task) === 1)
      this.#track((this.#questions = this.#questions.then(() => this.#signInAndRetry(wait))));
    return true;
  }

  async #signInAndRetry(wait: PendingLogin): Promise<void> {
    // The user is asked again only once the last answer has been seen to fail.
    const haveTried = wait.held.some(({ id }) => (wait.loginsSeen.get(id) ?? 0) === wait.logins);
    if (haveTried) wait.givenUp = !(await this.#ask(wait));
    const tasks = wait.held.splice(0);
    if (wait.givenUp || this.#interrupt.aborted) return this.#report(tasks);
    const ids = tasks.map(({ id }) => id);
    for (const id of ids) wait.loginsSeen.set(id, wait.logins);
    await retryAcrossOwners(() =>
      this.#engine.call('tasks.control', { action: 'retry', selection: { ids }, foreground: true }),
    );
    this.#follow({ ids, selection: { ids } });
  }

  async #ask(wait: PendingLogin): Promise<boolean> {
    if (wait.logins === MAX_LOGINS_PER_SITE || this.#interrupt.aborted) return false;
    // In a group that fails fast, the others have been cancelled already.
    const ids = wait.held.slice(0, 1).flatMap(({ groupId }) => groupId ?? []);
    const [group] = await retryAcrossOwners(() => this.#engine.call('groups.list', { ids }));
    if (group?.failureMode === 'fail-fast') return false;
    const { signInAtTerminal } = await import('../sign-in/prompt.ts');
    const deferredOutput: (() => void)[] = (this.#deferredOutput = []);
    this.#observer.clearProgress();
    try {
      wait.logins++;
      return await signInAtTerminal(this.#engine, wait.need, this.#interrupt);
    } finally {
      this.#deferredOutput = undefined;
      for (const output of deferredOutput) output();
    }
  }
}

function hintFor({ origin, isProxy, wants }: SignInNeed): string {
  if (isProxy)
    return `Put the login in the proxy's address, or run "sluice login --proxy ${origin}".`;
  return wants === 'token'
    ? `Give a token with --bearer, or run "sluice login --token ${origin}".`
    : `Give a login with --user or in .netrc, or run "sluice login ${origin}".`;
}
