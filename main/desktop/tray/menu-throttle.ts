import type { Menu, MenuItemConstructorOptions as Item } from 'electron';

const TASK_LIST_MS = 20_000;

/**
 * Says when the tray's menu may be replaced, which closes it if it is open. Windows and macOS tell
 * when it is. An XEmbed tray does not, so there it changes as seldom as it can.
 */
export class MenuThrottle {
  #isOpen = false;
  #shown = { tasks: '', controls: '' };
  #shownAt = -Infinity;

  watch(menu: Pick<Menu, 'on'>): void {
    // A StatusNotifier tray updates an open menu, and may never say that it has closed.
    if (process.platform === 'linux') return;
    menu
      .on('menu-will-show', () => (this.#isOpen = true))
      .on('menu-will-close', () => (this.#isOpen = false));
  }

  decide(template: Item[], isXEmbed: boolean, now: number): 'replace' | 'later' | 'keep' {
    if (this.#isOpen) return 'later';
    const firstControl = template.findIndex(({ type }) => type === 'separator');
    const tasks = JSON.stringify(template.slice(0, firstControl));
    const controls = JSON.stringify(template.slice(firstControl));
    if (isXEmbed && controls === this.#shown.controls) {
      if (tasks === this.#shown.tasks) return 'keep';
      if (now - this.#shownAt < TASK_LIST_MS) return 'later';
    }
    this.#shown = { tasks, controls };
    this.#shownAt = now;
    return 'replace';
  }
}
