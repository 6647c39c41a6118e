import { type FeatureRef, featureKey } from '@metes/model';
import { effect, untracked } from '@preact/signals';
import type OlMap from 'ol/Map.js';
import { together } from '../ui/together.ts';
import type { Mark } from '../workspace/camera.ts';
import { draftMark, markOf, presenceMarks } from '../workspace/marks.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { MarkLayer, showMarks } from './mark-layer.ts';

const SELECTION_COLOUR = '#f5a300';
const [DRAFTS, PRESENCE, SELECTION, POINTED_OUT] = [0, 1, 2, 3];

function selectionMarks(workspace: Workspace): Mark[] {
  const { project, selection } = workspace.editor;
  return project.visibleLayers.value.flatMap((layer) =>
    selection
      .features(layer.id)
      .flatMap(({ geometry }) => markOf(workspace, layer, geometry, { colour: SELECTION_COLOUR })),
  );
}

/** An edit places the marks of its own features only, however many others are unsaved. */
function showDrafts(layer: MarkLayer, workspace: Workspace): () => void {
  const { editor, sessions, loaders, info } = workspace;
  const keyOf = (owner: string, { layer, id }: FeatureRef): string => `${owner}\n${featureKey(layer, id)}`;
  return effect(() => {
    // A commit may move a feature of which only a field is unsaved.
    void [editor.project.visibleLayers.value, editor.project.mapCrs.value, info.value, loaders.head.value];
    const all = sessions.replicas().map(({ session }) => session);
    untracked(() => {
      const marks = all.flatMap((session) =>
        session.drafts().map((draft) => [keyOf(session.owner, draft), draftMark(workspace, session, draft)] as const),
      );
      layer.placeOnly(DRAFTS, new Map(marks));
    });
    const stops = all.map((session) =>
      session.subscribe((touched) =>
        untracked(() => {
          for (const feature of touched)
            layer.place(DRAFTS, keyOf(session.owner, feature), draftMark(workspace, session, feature));
        }),
      ),
    );
    return together(...stops);
  });
}

/** Unsaved edits, selections and marks, between the project's layers and their labels. */
export function addHighlightLayers(map: OlMap, workspace: Workspace): () => void {
  const layer = new MarkLayer(1);
  map.addLayer(layer);
  return together(
    showDrafts(layer, workspace),
    showMarks(layer, PRESENCE, () => presenceMarks(workspace)),
    showMarks(layer, SELECTION, () => selectionMarks(workspace)),
    showMarks(layer, POINTED_OUT, () => [...workspace.camera.marks.value.values()].flat()),
    () => map.removeLayer(layer),
  );
}
