import { type Editor, type Measures, type Placed, placeIn } from '@metes/editor';
import { coincidenceReach } from '@metes/edits/coincidence';
import type { Proposal, Surroundings } from '@metes/edits/proposal';
import { positionsOf, type VertexGroup } from '@metes/edits/shared-vertices';
import type { Destination } from '@metes/edits/vertex-edits';
import { boxOf, distance, growBox, hasM, hasZ, type Layout, type Position, samePlace } from '@metes/geometry';
import { type Edit, type Layer, type Refusal, refuse } from '@metes/model';
import { currentGroup } from './vertex-selection.ts';

/** `place` with the measures that are given, and otherwise those of `own`. */
export function withMeasures([x, y]: Position, { z, m }: Measures, own: Position, layout: Layout): Position {
  return [x, y, ...(hasZ(layout) ? [z ?? own[2]] : []), ...(hasM(layout) ? [m ?? own[layout.length - 1]] : [])];
}

/** What stands at `from`, a place in `layer`, lands exactly on `to`. Everything else moves as far on the map. */
export function displacement(editor: Editor, layer: Layer, from: Placed, to: Placed): Destination {
  const { project } = editor;
  const surroundings = editor.edits.surroundings();
  const still = samePlace(from.map, to.map);
  return (group, position) => {
    if (
      distance(position, placeIn(editor, group.layer, from)) <=
      coincidenceReach(surroundings, layer, group.layer, position)
    ) {
      return withMeasures(still ? position : placeIn(editor, group.layer, to), to, position, group.geometry.layout);
    }
    const [x, y] = project.toMap(group.layer)(position);
    return still
      ? position
      : project.fromMap(group.layer)([x + (to.map[0] - from.map[0]), y + (to.map[1] - from.map[1])]);
  };
}

/** Edits vertices as they are by then, once the features that may share them are loaded. */
export async function editVertices(
  editor: Editor,
  groups: readonly VertexGroup[],
  propose: (current: VertexGroup[], surroundings: Surroundings) => Proposal | Refusal,
): Promise<Edit | null> {
  const { host, project, edits } = editor;
  const layers = edits.surroundings().topologicalLayers.map(({ id }) => id);
  if (layers.length > 0) {
    const places = groups.flatMap((group) => positionsOf(group).map(project.toMap(group.layer)));
    await host.ensureLoaded(layers, growBox(boxOf(places), project.pixels(1)));
  }
  return edits.apply(() => {
    const current = groups.flatMap((group) => currentGroup(editor, group) ?? []);
    if (current.length === groups.length) return propose(current, edits.surroundings());
    return refuse('gone', 'Someone has removed that vertex meanwhile, so nothing was changed.');
  });
}
