import type { UserSettings } from '@metes/api/accounts';
import type { Project } from '@metes/api/projects';
import type { EditorOptions, SnappingSettings } from '@metes/editor';
import { hasRole } from '@metes/model';
import { computed, type ReadonlySignal } from '@preact/signals';
import { api } from '../client/http.ts';
import { remembered } from '../ui/remembered.ts';
import { together } from '../ui/together.ts';
import { askingOnConflict } from './setting-conflicts.tsx';
import type { Workspace } from './workspace.ts';

const SETTLE_MS = 400;

/** By project. Switching snapping off for a moment is nothing that a colleague should inherit. */
const snappingSwitch = remembered<Record<string, boolean | undefined>>('snapping', {});

type Switches = Pick<SnappingSettings, 'topological' | 'avoidOverlap'>;

/** By project, the switches that someone has set here. The others are as the project's defaults have them. */
const ownSwitches = remembered<Record<string, Partial<Switches> | undefined>>('switches', {});

export function keptSettings(
  { id, settings }: Project,
  own: UserSettings,
): Pick<EditorOptions, 'digitizingSettings' | 'snappingSettings'> {
  return {
    digitizingSettings: own.settings.digitizing,
    snappingSettings: { ...Object(settings.snapping), enabled: snappingSwitch.peek()[id], ...ownSwitches.peek()[id] },
  };
}

/** Makes the switches as they stand those that everyone starts with, who has not set their own. */
export async function setDefaultSwitches({ id, editor }: Workspace): Promise<void> {
  const { topological, avoidOverlap } = editor.settings.snapping.peek();
  const { settings } = await api('GET /api/projects/:project', { project: id });
  const snapping = { ...Object(settings.snapping), topological, avoidOverlap };
  const base = { settings: { snapping: settings.snapping ?? {} } };
  await askingOnConflict((choices) =>
    api('PATCH /api/projects/:project', { project: id, body: { settings: { snapping }, base, choices } }),
  );
}

/** Sends each new value once it has settled, or as the page closes. */
function keep(
  body: ReadonlySignal<string>,
  write: (body: UserSettings, before: UserSettings) => Promise<unknown>,
  allowed: () => boolean,
): () => void {
  let kept = body.peek();
  let timer = 0;
  const flush = (): void => {
    if (body.peek() === kept || !allowed()) return;
    const before = kept;
    kept = body.peek();
    write(JSON.parse(kept), JSON.parse(before)).catch(() => {
      kept = before;
    });
  };
  addEventListener('pagehide', flush);
  const stop = body.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(flush, SETTLE_MS);
  });
  return together(stop, flush, () => removeEventListener('pagehide', flush));
}

/** Digitizing settings go with the user, how to snap with the project, and the switches stay in this browser. */
export function keepSettings({ id, editor: { settings, project } }: Workspace): () => void {
  const shared = computed(() =>
    JSON.stringify({
      settings: {
        snapping: { ...settings.snapping.value, enabled: undefined, topological: undefined, avoidOverlap: undefined },
      },
    }),
  );
  const own = computed(() => JSON.stringify({ settings: { digitizing: settings.digitizing.value } }));
  let last = settings.snapping.peek();
  return together(
    keep(
      shared,
      // This page has not taken over what teammates changed since it opened, so it names what it started from.
      (body, base) =>
        askingOnConflict((choices) =>
          api('PATCH /api/projects/:project', { project: id, body: { ...body, base, choices }, keepalive: true }),
        ),
      () => hasRole(project.role.peek(), 'editor'),
    ),
    keep(
      own,
      (body) => api('PATCH /api/settings', { body, keepalive: true }),
      () => true,
    ),
    settings.snapping.subscribe((value) => {
      if (value === last) return;
      snappingSwitch.value = { ...snappingSwitch.peek(), [id]: value.enabled };
      const set = (['topological', 'avoidOverlap'] as const).filter((name) => value[name] !== last[name]);
      const switches = { ...ownSwitches.peek()[id], ...Object.fromEntries(set.map((name) => [name, value[name]])) };
      if (set.length > 0) ownSwitches.value = { ...ownSwitches.peek(), [id]: switches };
      last = value;
    }),
  );
}
