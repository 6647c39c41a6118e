import type { Stores } from '@metes/editor';
import { type Placed, placeIn, type Wish } from '@metes/editor';
import { coincidenceReach } from '@metes/edits/coincidence';
import type { VertexGroup } from '@metes/edits/shared-vertices';
import { measureJson, positionJson } from '@metes/edits/tools/arguments';
import type { Intent } from '@metes/edits/tools/intent';
import type { ToolArguments, ToolName } from '@metes/edits/tools/registry';
import type { Destination } from '@metes/edits/tools/vertex-moves';
import { nameVertices } from '@metes/edits/tools/vertex-names';
import { distance, type Position, samePlace } from '@metes/geometry';
import type { Edit, Layer } from '@metes/model';
import { refuse } from '@metes/refusals';
import { sameVertices } from './vertex-selection.ts';

/** The place that was picked, for a vertex of `layer`. */
export function destinationIn({ project }: Stores<'project'>, layer: Layer, placed: Placed): Destination {
  const { crs, position } = placed.source ?? { crs: project.mapCrs.value, position: placed.map };
  return {
    to: positionJson(placeIn({ project }, layer, placed)),
    z: measureJson(placed.z),
    m: measureJson(placed.m),
    exactly: crs === layer.crs ? undefined : { crs, at: positionJson(position) },
  };
}

/** What stands at `from`, a place in `layer`, lands exactly on `to`. Everything else moves as far on the map. */
export function moveIntent(
  editor: Stores<'edits' | 'project'>,
  groups: readonly VertexGroup[],
  layer: Layer,
  from: Placed,
  to: Placed,
): Intent {
  const { project, edits } = editor;
  const surroundings = edits.surroundings();
  const stays = samePlace(from.map, to.map);
  const destinationOf = (own: Layer, place: Position): Destination => {
    const isTaken = distance(place, placeIn(editor, own, from)) <= coincidenceReach(surroundings, layer, own, place);
    if (stays)
      return isTaken
        ? { to: positionJson(place), z: measureJson(to.z), m: measureJson(to.m) }
        : { to: positionJson(place) };
    if (isTaken) return destinationIn(editor, own, to);
    const [x, y] = project.toMap(own)(place);
    return destinationIn(editor, own, { map: [x + (to.map[0] - from.map[0]), y + (to.map[1] - from.map[1])] });
  };
  const moves = groups.flatMap((group) =>
    nameVertices(group).map((name) => ({ ...name, ...destinationOf(group.layer, name.at) })),
  );
  return vertexIntent(editor, 'moveVertex', groups, { moves });
}

/** It counts as an edit of the first group's layer. */
export function vertexIntent<Name extends ToolName>(
  { edits }: Stores<'edits'>,
  tool: Name,
  groups: readonly VertexGroup[],
  args: ToolArguments<Name>,
): Intent {
  const [{ layer }] = groups;
  return edits.intent(
    tool,
    layer,
    groups.filter((group) => group.layer.id === layer.id),
    args,
  );
}

/** Edits vertices as they are by then. */
export function editVertices(
  editor: Stores<'edits' | 'features' | 'project'>,
  groups: readonly VertexGroup[],
  propose: (current: VertexGroup[]) => Wish,
): Promise<Edit | null> {
  return editor.edits.apply(() => {
    const current = groups.flatMap((group) => sameVertices(editor, group) ?? []);
    return current.length === groups.length ? propose(current) : refuse('gone.vertex');
  });
}
