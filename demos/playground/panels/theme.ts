/** Light or dark: as the system has it, until the user chooses. */
import { byId } from '../dom.js';

const KEY = 'dqgpu theme';

export function connectTheme(onChange?: () => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  const apply = (): void => {
    dataset.theme = chosen ?? (system.matches ? 'dark' : 'light');
    onChange?.();
  };
  /** Storage is forbidden in some frames. */
  const stored = (theme?: string): string | undefined => {
    try {
      if (theme) localStorage.setItem(KEY, theme);
      return localStorage.getItem(KEY) ?? undefined;
    } catch {
      return theme;
    }
  };
  let chosen = stored();
  system.onchange = apply;
  byId('theme').onclick = () => {
    chosen = stored(dataset.theme === 'dark' ? 'light' : 'dark');
    apply();
  };
  apply();
}
