import type { EditSession } from '@metes/buffer';
import { computed, type ReadonlySignal, signal } from '@preact/signals';
import type OlMap from 'ol/Map.js';
import { draftMarks, markOf, presenceMarks } from '../team/marks.ts';
import { together } from '../ui/together.ts';
import type { Mark } from '../workspace/camera.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { addShapeLayer } from './shape-layer.ts';

const SELECTION_COLOUR = '#f5a300';

function selectionMarks(workspace: Workspace): Mark[] {
  const { project, selection } = workspace.editor;
  return project.visibleLayers.value.flatMap((layer) =>
    selection
      .features(layer.id)
      .flatMap(({ geometry }) => markOf(workspace, layer, geometry, { colour: SELECTION_COLOUR })),
  );
}

/** Unsaved edits, selections and marks, between the project's layers and the tool's overlays. */
export function addHighlightLayers(map: OlMap, workspace: Workspace): () => void {
  // Worked out per session, so that one edit costs no more with a hundred sessions open.
  const bySession = new WeakMap<EditSession, ReadonlySignal<Mark[]>>();
  const marksOf = (session: EditSession): Mark[] => {
    let marks = bySession.get(session);
    if (!marks) {
      const revision = signal(0);
      session.subscribe(() => void revision.value++);
      marks = computed(() => {
        void revision.value;
        return draftMarks(workspace, session);
      });
      bySession.set(session, marks);
    }
    return marks.value;
  };
  return together(
    addShapeLayer(map, 1, () => workspace.sessions.replicas().flatMap(({ session }) => marksOf(session))),
    addShapeLayer(map, 2, () => presenceMarks(workspace)),
    addShapeLayer(map, 3, () => selectionMarks(workspace)),
    addShapeLayer(map, 4, () => [...workspace.camera.marks.value.values()].flat()),
  );
}
