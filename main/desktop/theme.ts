import { nativeTheme } from 'electron';
import type { EngineClient } from '../../shared/api/index.ts';
import type { Settings } from '../../shared/settings.ts';

/** The page's `prefers-color-scheme`, the menus and the dialogs all follow `nativeTheme`. */
export async function followThemeSetting(engine: EngineClient): Promise<void> {
  const apply = ({ theme }: Settings) => {
    nativeTheme.themeSource = theme;
  };
  engine.on('settings.changed', apply);
  apply(await engine.call('settings.get', {}));
}

/** Matches the page, for the moments when the window shows more than the page has painted. */
export function backgroundColor(): string {
  return nativeTheme.shouldUseDarkColors ? '#17181c' : '#ffffff';
}
