import type { UserSettings } from '@metes/api/accounts';
import type { Project } from '@metes/api/projects';
import type { EditorOptions } from '@metes/editor';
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

export function keptSettings(
  { id, settings }: Project,
  own: UserSettings,
): Pick<EditorOptions, 'digitizingSettings' | 'snappingSettings'> {
  return {
    digitizingSettings: own.settings.digitizing,
    snappingSettings: { ...Object(settings.snapping), enabled: snappingSwitch.peek()[id] },
  };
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

/** Digitizing settings go with the user, and snapping and topology with the project, for whoever opens it next. */
export function keepSettings({ id, editor: { settings, project } }: Workspace): () => void {
  const shared = computed(() =>
    JSON.stringify({ settings: { snapping: { ...settings.snapping.value, enabled: undefined } } }),
  );
  const own = computed(() => JSON.stringify({ settings: { digitizing: settings.digitizing.value } }));
  const initial = settings.snapping.peek();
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
      if (value !== initial) snappingSwitch.value = { ...snappingSwitch.peek(), [id]: value.enabled };
    }),
  );
}
