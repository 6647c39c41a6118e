import { computed, type ReadonlySignal, signal } from '@preact/signals';
import { remembered } from './remembered.ts';

export type Theme = 'light' | 'dark';

const systemQuery = matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = signal(systemQuery.matches);
systemQuery.addEventListener('change', ({ matches }) => {
  systemIsDark.value = matches;
});

const chosen = remembered<Theme | null>('theme', null);

export const theme: ReadonlySignal<Theme> = computed(() => chosen.value ?? (systemIsDark.value ? 'dark' : 'light'));

/** Choosing what the system shows goes back to following the system. */
export function toggleTheme(): void {
  const next = theme.value === 'dark' ? 'light' : 'dark';
  chosen.value = (next === 'dark') === systemIsDark.value ? null : next;
}
