import type { FeatureRef } from '@metes/model';
import { signal } from '@preact/signals';
import { perWorkspace } from '../../workspace/workspace.ts';

export const HISTORY_PANEL = 'history';

export const historyState = perWorkspace(() => ({
  /** What the panel shows; the project's commits if neither is set. */
  feature: signal<FeatureRef | null>(null),
  commit: signal<number | null>(null),
  /** The layer that the map shows as it once was. */
  past: signal<{ readonly layer: string; readonly commit: number } | null>(null),
}));
