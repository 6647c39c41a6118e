import type { Presence } from '@metes/api/live';
import { MAX_SHARED_SELECTION, MAX_SHARED_SKETCH_CHARACTERS } from '@metes/api/live-limits';
import { formatWkt, type Geometry, vertexCount } from '@metes/geometry';
import { isFinitePosition, type Transform, transformGeometry } from '@metes/model';
import { effect } from '@preact/signals';
import { together } from '../../ui/together.ts';
import { toProjectCrs, transformView } from '../../workspace/project-crs.ts';
import type { Workspace } from '../../workspace/workspace.ts';

const EVERY_MS = 60;
/** No vertex is spelled shorter than this, so a larger sketch is not even formatted. */
const LEAST_CHARACTERS_PER_VERTEX = 20;

function sketchTexts(sketch: Geometry | null, transform: Transform): string[] {
  if (!sketch || vertexCount(sketch) * LEAST_CHARACTERS_PER_VERTEX > MAX_SHARED_SKETCH_CHARACTERS) return [];
  const shared = transformGeometry(sketch, transform);
  const wkt = shared && formatWkt(shared);
  return !wkt || wkt.length > MAX_SHARED_SKETCH_CHARACTERS ? [] : [wkt];
}

/** Tells teammates what this user points at, selects and sketches. Returns a function that stops it. */
export function sharePresence(workspace: Workspace): () => void {
  const { editor, camera, connection } = workspace;
  const { project, selection, input, display } = editor;
  const parts: (() => Presence)[] = [
    () => {
      const position = input.cursor.value && toProjectCrs(workspace)(input.cursor.value.position);
      return { cursor: position && isFinitePosition(position) ? [position[0], position[1]] : null };
    },
    () => {
      const view = transformView(camera.view.value, toProjectCrs(workspace));
      return view ? { view: { center: [...view.center], resolution: view.resolution } } : {};
    },
    () => ({ session: project.session.value.owner, editing: project.editingLayers.value.map(({ id }) => id) }),
    () => {
      const selected = selection.layerIds().flatMap((layer) => selection.ids(layer).map((id) => ({ layer, id })));
      return { selection: selected.slice(0, MAX_SHARED_SELECTION) };
    },
    () => ({ sketch: sketchTexts(display.sketch.value, toProjectCrs(workspace)) }),
  ];

  let waiting: Presence | null = null;
  const flush = (): void => {
    if (waiting) connection.send({ type: 'presence', presence: waiting });
    waiting = null;
  };
  const stops = parts.map((part) =>
    effect(() => {
      if (connection.state.value !== 'online') return;
      if (!waiting) setTimeout(flush, EVERY_MS);
      waiting = { ...waiting, ...part() };
    }),
  );
  return together(...stops);
}
