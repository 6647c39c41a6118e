import { computed, type ReadonlySignal, signal } from '@preact/signals';
import { remembered } from '../ui/remembered.ts';
import type { Workspace } from './workspace.ts';
import { perWorkspace } from './workspace.ts';

export type Background = {
  readonly name: string;
  readonly type: 'xyz' | 'wms';
  readonly url: string;
  /** The WMS layers to draw. */
  readonly layers?: string;
  /** Plain text. */
  readonly credit?: string;
};

const OPENSTREETMAP: Background = {
  name: 'OpenStreetMap',
  type: 'xyz',
  url: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
  credit: '© OpenStreetMap contributors',
};

/** By project. Each user switches one on for themselves, since the browser then calls an outside server. */
const chosen = remembered<Record<string, string | undefined>>('backgrounds', {});

function isBackground(value: unknown): value is Background {
  const { name, type, url } = Object(value);
  return typeof name === 'string' && ['xyz', 'wms'].includes(type) && typeof url === 'string';
}

export function projectBackgrounds({ info }: Workspace): Background[] {
  const stored: unknown = info.value.settings.backgrounds;
  return Array.isArray(stored) ? stored.filter(isBackground) : [];
}

export function allBackgrounds(workspace: Workspace): Background[] {
  return [OPENSTREETMAP, ...projectBackgrounds(workspace)];
}

const keyOf = ({ url, layers }: Background): string => `${url} ${layers ?? ''}`;

/** Changes only when the background does, not with every other setting of the project. */
export function shownBackground(workspace: Workspace): ReadonlySignal<Background | null> {
  const text = computed(() =>
    JSON.stringify(allBackgrounds(workspace).find((each) => keyOf(each) === chosen.value[workspace.id]) ?? null),
  );
  return computed(() => JSON.parse(text.value));
}

export function showBackground({ id }: Workspace, background: Background | null): void {
  chosen.value = { ...chosen.peek(), [id]: background ? keyOf(background) : undefined };
}

/** Why the map lacks its background, for as long as it does. */
export const backgroundProblem = perWorkspace(() => signal<{ readonly message: string; retry(): void } | null>(null));
