import type { EditEntry } from '@metes/buffer';
import { layersThatFollow } from '@metes/edits/following/with-followers';
import type { Proposal } from '@metes/edits/proposal';
import { loadAll } from '@metes/edits/reader';
import { readsOf } from '@metes/edits/surroundings';
import { equalGeometries, type Geometry } from '@metes/geometry';
import { editingRefusal, type Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Editor, Stores } from './editor.ts';

/** For an edit of more features, the other layers are looked at only as far as they are loaded. */
const MOST_CHANGES = 200;

/** The layers that share a boundary which the proposal moves, and that topological editing does not cover. */
export async function layersLeftBehind(
  { project, reader }: Stores<'project' | 'reader'>,
  edits: Editor['edits'],
  proposal: Proposal | Refusal | null,
): Promise<Layer[]> {
  const switches = edits.switches();
  const spatial = project.layers.value.filter(({ crs }) => crs !== null).map(({ id }) => id);
  const isLeftOut = (id: string): boolean => !switches.topological.includes(id);
  if (!proposal || isRefusal(proposal) || switches.topological.length === 0 || !spatial.some(isLeftOut)) return [];
  const surroundings = edits.surroundings({ ...switches, topological: spatial });
  if (proposal.changes.length <= MOST_CHANGES) {
    // A layer that is not being edited must not hold up the edit when the server cannot be reached.
    await loadAll(reader, () => readsOf(surroundings, (watched) => layersThatFollow(proposal, watched))).catch(
      () => {},
    );
  }
  return layersThatFollow(proposal, surroundings).filter(({ id }) => isLeftOut(id));
}

function listed(layers: readonly Layer[]): string {
  return new Intl.ListFormat('en').format(layers.map(({ name }) => `"${name}"`));
}

/**
 * Takes the last edit back and makes it again with the switches as they are by then. It notes what the proposal was made
 * from, so ask for it before that is recorded.
 */
export function repeaterOf(
  { features }: Stores<'features'>,
  edits: Editor['edits'],
  proposal: Proposal,
): () => Promise<void> {
  const shapes = (): (Geometry | null)[] =>
    proposal.changes.map((change) => (change.op === 'insert' ? null : (features.get(change)?.geometry ?? null)));
  const seen = shapes();
  return async () => {
    features.session().undo();
    const edit = await edits
      .apply(() => {
        if (proposal.intent) return { ...proposal.intent, switches: edits.switches() };
        return shapes().every((shape, at) => equalGeometries(shape, seen[at])) ? proposal : refuse('changed');
      })
      .catch((error: unknown) => {
        features.session().redo();
        throw error;
      });
    if (!edit) features.session().redo();
  };
}

/** Says which layers have stayed behind, and offers to `repeat` the edit with them for as long as it is the last. */
export function offerToInclude(
  { features, host, project }: Stores<'features' | 'host' | 'project'>,
  layers: readonly Layer[],
  entry: EditEntry,
  repeat: () => Promise<void>,
): void {
  const holds = (): boolean => {
    const next = features.session().nextUndo();
    return !isRefusal(next) && next.id === entry.id;
  };
  const closed = layers.filter((layer) => !editingRefusal(project.access.value, layer));
  const locked = layers.filter((layer) => !closed.includes(layer));
  const stayed = (some: readonly Layer[], why: string): string =>
    some.length > 1
      ? `${listed(some)} share what moved, and stayed behind: they are ${why}.`
      : `${listed(some)} shares what moved, and stayed behind: it is ${why}.`;
  if (locked.length > 0) host.notify(stayed(locked, 'read-only'), 'warning');
  if (closed.length === 0) return;
  const hidden = closed.filter(({ id }) => project.isEditing(id));
  const why =
    hidden.length === 0 ? 'not in edit mode' : hidden.length < closed.length ? 'hidden or not in edit mode' : 'hidden';
  host.warnWhile(holds, stayed(closed, why), {
    label: closed.length > 1 ? 'Include them' : 'Include it',
    run() {
      if (!holds()) return;
      for (const { id } of closed) project.setVisible(id, true);
      project.setEditing(
        closed.map(({ id }) => id),
        true,
      );
      return repeat();
    },
  });
}
