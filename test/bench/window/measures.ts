import type { IntervalHistogram } from 'node:perf_hooks';
import { setTimeout as wait } from 'node:timers/promises';
import type { DrivenApp } from './driven-app.ts';

/** Something that a user does, and the text that shows that it has happened. */
interface Gesture {
  /** The element to click, or with `type` to type into. */
  on: string;
  type?: string;
  /** Waits until this element holds this text. */
  until: [selector: string, pattern: string];
}

/** Milliseconds from the gesture to the frame that shows its result. */
export function timeGesture(app: DrivenApp, gesture: Gesture): Promise<number> {
  return app.inPage(async ({ on, type, until: [selector, pattern] }) => {
    const element = document.querySelector<HTMLElement>(on);
    if (!element) throw new Error(`There is no ${on}.`);
    const isShown = () =>
      new RegExp(pattern).test(document.querySelector(selector)?.textContent ?? '');
    if (isShown()) throw new Error(`${pattern} is shown already.`);
    const startedAt = performance.now();
    if (type === undefined) {
      element.click();
    } else {
      // React watches the element's own property, so the value has to be set behind it.
      Reflect.set(HTMLInputElement.prototype, 'value', type, element);
      element.dispatchEvent(new Event('input', { bubbles: true }));
    }
    while (!isShown()) {
      if (performance.now() - startedAt > 60_000) throw new Error(`${pattern} did not show.`);
      await new Promise(requestAnimationFrame);
    }
    await new Promise((painted) => setTimeout(painted));
    return performance.now() - startedAt;
  }, gesture);
}

/** Resolves with the time at which the window shows an element. */
export function untilShown(app: DrivenApp, selector: string): Promise<number> {
  return app.inPage(async (wanted) => {
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector(wanted));
    await new Promise((painted) => setTimeout(painted));
    return Date.now();
  }, selector);
}

/** Milliseconds from the start of the process. */
export async function timeFirstPaint(app: DrivenApp, selector: string): Promise<number> {
  return (await untilShown(app, selector)) - app.spawnedAt;
}

/** The main process's event-loop delay in milliseconds while `work` runs. */
export async function loopDelayDuring(app: DrivenApp, work: () => Promise<void>) {
  type Holder = { delays?: IntervalHistogram };
  await app.inMain(({ require }) => {
    const hooks = require('node:perf_hooks') as typeof import('node:perf_hooks');
    ((globalThis as Holder).delays = hooks.monitorEventLoopDelay({ resolution: 5 })).enable();
  });
  await work();
  return app.inMain(() => {
    const { delays } = globalThis as Holder;
    delays?.disable();
    return { p99: (delays?.percentile(99) ?? NaN) / 1e6, max: (delays?.max ?? NaN) / 1e6 };
  });
}

/** All of the app's processes together, in percent of one core. */
export async function cpuPercent(app: DrivenApp, ms: number): Promise<number> {
  const cpuSeconds = () =>
    app.inMain((tools) =>
      tools.app.getAppMetrics().reduce((sum, { cpu }) => sum + (cpu.cumulativeCPUUsage ?? NaN), 0),
    );
  const before = await cpuSeconds();
  await wait(ms);
  return (((await cpuSeconds()) - before) / (ms / 1000)) * 100;
}

/** How often the page changes while the engine reports progress so many times. */
export function countPageChanges(app: DrivenApp, reports: number): Promise<number> {
  return app.inPage(
    (wanted) =>
      new Promise<number>((resolve) => {
        let changes = 0;
        let seen = 0;
        const observer = new MutationObserver((records) => (changes += records.length));
        const everything = {
          subtree: true,
          childList: true,
          attributes: true,
          characterData: true,
        };
        // What was under way when the count began has settled by the second report.
        const stop = window.sluice.on('tasks.changed', () => {
          if (++seen === 2) observer.observe(document, everything);
          if (seen < wanted + 2) return;
          stop();
          observer.disconnect();
          resolve(changes);
        });
      }),
    reports,
  );
}

export async function setHidden(app: DrivenApp, isHidden: boolean): Promise<void> {
  await app.inMain(({ window }, hide) => (hide ? window.hide() : window.show()), isHidden);
  await app.inPage(async (wanted) => {
    while (document.hidden !== wanted) {
      await new Promise((changed) =>
        document.addEventListener('visibilitychange', changed, { once: true }),
      );
    }
  }, isHidden);
}
