import type { SelectionMode, Stores } from '@metes/editor';
import type { Box } from '@metes/geometry';
import {
  checkFilter,
  type Feature,
  type FeatureId,
  type Filter,
  fieldsWithKey,
  type Layer,
  matchesFilter,
} from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { api } from '../../client/http.ts';
import { notify } from '../../ui/toasts.tsx';
import { savedState } from '../../workspace/saved-state.ts';
import { perWorkspace, type Workspace } from '../../workspace/workspace.ts';

/** As many as one commit can change. */
const MOST_SELECTED = 100_000;

interface Matching {
  /** For the server: it gives the stored features that match once the unsaved edits are counted. */
  readonly filter: Filter;
  /** The new features that match, which the server does not have. */
  readonly added: readonly Feature[];
}

export function withUnsaved(editor: Stores<'features'>, layer: Layer, filter: Filter): Matching {
  const { features } = editor;
  const checked = checkFilter(filter, fieldsWithKey(layer));
  if (isRefusal(checked)) throw new Error(checked.reason);
  const matches = matchesFilter(checked, fieldsWithKey(layer));
  const session = features.session();
  const added = [] as Feature[];
  const gained = [] as FeatureId[];
  const lost = [] as FeatureId[];
  for (const { id, version } of session.drafts(layer.id)) {
    const now = features.of(layer.id).get(id);
    const stored = savedState(editor, { layer: layer.id, id, version });
    const is = now !== undefined && matches(now);
    const was = stored !== undefined && matches(stored);
    if (version === null && now && is) added.push(now);
    else if (version !== null && is !== was) (is ? gained : lost).push(id);
  }
  const kept: Filter = lost.length > 0 ? { and: [filter, { not: { ids: lost } }] } : filter;
  return { added, filter: gained.length > 0 ? { or: [kept, { ids: gained }] } : kept };
}

const selecting = perWorkspace(() => ({ queue: Promise.resolve() }));

/** Tools act on loaded features, so these are loaded before they count as selected. Calls take effect in their order. */
export function selectIds(
  workspace: Workspace,
  layer: string,
  ids: readonly FeatureId[],
  mode: SelectionMode,
): Promise<void> {
  const select = async (): Promise<void> => {
    if (ids.length > 10_000) notify(`Loading ${ids.length.toLocaleString('en')} features…`);
    if (mode !== 'remove' && mode !== 'intersect') await workspace.loaders.of(layer).ensureIds(ids);
    workspace.editor.selection.select(layer, ids, mode);
  };
  const state = selecting(workspace);
  state.queue = state.queue.then(select, select);
  return workspace.editor.selection.load(() => state.queue);
}

/** Returns how many features match. */
export function selectMatching(
  workspace: Workspace,
  layer: Layer,
  wanted: Filter,
  mode: SelectionMode,
): Promise<number> {
  return selectFound(workspace, layer, withUnsaved(workspace.editor, layer, wanted), mode);
}

/** Finding nothing leaves the selection as it is. */
export function selectFound(
  workspace: Workspace,
  layer: Layer,
  matching: Matching & { readonly bbox?: Box },
  mode: SelectionMode,
): Promise<number> {
  return workspace.editor.selection.load(() => findAndSelect(workspace, layer, matching, mode));
}

async function findAndSelect(
  workspace: Workspace,
  layer: Layer,
  { filter, bbox, added }: Matching & { readonly bbox?: Box },
  mode: SelectionMode,
): Promise<number> {
  const page = await api('POST /api/projects/:project/layers/:layer/features/ids', {
    project: workspace.id,
    layer: layer.id,
    body: {
      filter,
      bbox,
      limit: MOST_SELECTED,
    },
  });
  if (page.next)
    throw new Error(
      `That is more than the ${MOST_SELECTED.toLocaleString('en')} features that can be selected at once.`,
    );
  const ids = [...page.ids, ...added.map(({ id }) => id)];
  if (ids.length > 0) await selectIds(workspace, layer.id, ids, mode);
  return ids.length;
}
