import { computed, type ReadonlySignal } from '@preact/signals';
import { mediaSignal } from './media.ts';
import { remembered } from './remembered.ts';

export type Theme = 'light' | 'dark';

const systemIsDark = mediaSignal('(prefers-color-scheme: dark)');
const chosen = remembered<Theme | null>('theme', null);

export const theme: ReadonlySignal<Theme> = computed(() => chosen.value ?? (systemIsDark.value ? 'dark' : 'light'));

/** Choosing what the system shows goes back to following the system. */
export function toggleTheme(): void {
  const next = theme.value === 'dark' ? 'light' : 'dark';
  chosen.value = (next === 'dark') === systemIsDark.value ? null : next;
}
