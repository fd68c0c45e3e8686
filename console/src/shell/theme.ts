const SLOT = 'polyhook-theme';
const { dataset } = document.documentElement;

/** Applies the theme that the user chose before. Without one, the system's holds. */
export function restoreTheme(): void {
  dataset.theme = localStorage.getItem(SLOT) ?? 'system';
}

/** Switches between light and dark. Switching to the system's own goes back to following it. */
export function toggleTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const next = (dataset.theme === 'system' ? system : dataset.theme) === 'dark' ? 'light' : 'dark';
  localStorage.setItem(SLOT, next === system ? 'system' : next);
  restoreTheme();
}
