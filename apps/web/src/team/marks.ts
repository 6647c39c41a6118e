import type { Draft, EditSession } from '@metes/buffer';
import { drawable } from '@metes/editor';
import type { Geometry } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { readGeometry } from '../server/features.ts';
import type { Mark } from '../workspace/camera.ts';
import { fromProjectCrs } from '../workspace/project-crs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { colourOf } from './colours.ts';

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

/** A draft never changes, so one edit to a long session works out only its own marks. */
const draftGeometries = new WeakMap<Draft, Geometry | null>();

function geometryOf({ editor }: Workspace, session: EditSession, draft: Draft): Geometry | null | undefined {
  const { layer, id, version, deleted } = draft;
  if (draftGeometries.has(draft)) return draftGeometries.get(draft);
  const under = editor.features.of(layer).stored(id) ?? session.bases.get({ layer, id, version: version ?? 0 });
  const geometry = (deleted ? under : session.view(draft, under))?.geometry;
  if (geometry !== undefined) draftGeometries.set(draft, geometry);
  return geometry;
}

/** A session's unsaved edits, each in its author's colour. A deleted feature is dashed. */
export function draftMarks(workspace: Workspace, session: EditSession): Mark[] {
  const { project } = workspace.editor;
  const toMap = new Map(project.visibleLayers.value.map((layer) => [layer.id, project.toMap(layer)]));
  const [marks, colours] = [[] as Mark[], new Map<string, string>()];
  for (const draft of session.drafts()) {
    const [transform, { author }] = [toMap.get(draft.layer), draft.edit];
    const own = transform && geometryOf(workspace, session, draft);
    const geometry = transform && own && drawable(own, transform);
    if (!colours.has(author)) colours.set(author, colourOf(workspace, author));
    if (geometry) marks.push({ geometry, colour: colours.get(author) as string, dashed: draft.deleted });
  }
  return marks;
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
