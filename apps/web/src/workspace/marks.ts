import type { EditSession } from '@metes/buffer';
import { drawable } from '@metes/editor';
import type { Geometry } from '@metes/geometry';
import { type FeatureRef, featureKey, type Layer } from '@metes/model';
import { readGeometry } from '../client/features.ts';
import type { Mark } from './camera.ts';
import { colourOf } from './colours.ts';
import { fromProjectCrs } from './project-crs.ts';
import { savedState } from './saved-state.ts';
import type { Workspace } from './workspace.ts';

/** `geometry` is in the layer's CRS. */
export function markOf(
  { editor }: Workspace,
  layer: Layer | undefined,
  geometry: Geometry | null | undefined,
  look: Omit<Mark, 'geometry'>,
): Mark[] {
  const drawn = layer && geometry && drawable(geometry, editor.project.toMap(layer));
  return drawn ? [{ ...look, geometry: drawn }] : [];
}

/** A feature's unsaved state in its author's colour, if it has one and its layer is shown. A deleted one is dashed. */
export function draftMark(workspace: Workspace, session: EditSession, { layer, id }: FeatureRef): Mark | undefined {
  const { project } = workspace.editor;
  const draft = session.fold.drafts.get(featureKey(layer, id));
  const shown = project.visibleLayers.value.find((each) => each.id === layer);
  if (!draft || !shown) return undefined;
  const under = savedState(workspace.editor, draft, session);
  const feature = draft.deleted ? under : session.view(draft, under);
  const look = { colour: colourOf(workspace, draft.edit.author), dashed: draft.deleted };
  return markOf(workspace, shown, feature?.geometry, look)[0];
}

const sketches = new WeakMap<readonly string[], Geometry[]>();

/** What teammates have selected or are drawing. */
export function presenceMarks(workspace: Workspace): Mark[] {
  const { project, features } = workspace.editor;
  return [...workspace.peers.all.value.values()].flatMap(({ user, presence: { sketch = [], selection = [] } }) => {
    const look = { colour: colourOf(workspace, user), dashed: true };
    const drawn = sketches.get(sketch) ?? sketch.flatMap((wkt) => readGeometry(wkt) ?? []);
    sketches.set(sketch, drawn);
    const placed = drawn.flatMap((geometry) => drawable(geometry, fromProjectCrs(workspace)) ?? []);
    const selected = selection.flatMap(({ layer, id }) => {
      const shown = project.visibleLayers.value.find((each) => each.id === layer);
      return markOf(workspace, shown, shown && features.of(layer).get(id)?.geometry, look);
    });
    return [...placed.map((geometry) => ({ ...look, geometry })), ...selected];
  });
}
