import type OlMap from 'ol/Map.js';
import { listedMarks, type MarkSource } from '../kit/mark-source.ts';
import { together } from '../ui/together.ts';
import type { Mark } from '../workspace/camera.ts';
import { markOf } from '../workspace/marks.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { MarkLayer } from './mark-layer.ts';

const SELECTION_COLOUR = '#f5a300';

function selectionMarks(workspace: Workspace): Mark[] {
  const { project, selection } = workspace.editor;
  return project.visibleLayers.value.flatMap((layer) =>
    selection
      .features(layer.id)
      .flatMap(({ geometry }) => markOf(workspace, layer, geometry, { colour: SELECTION_COLOUR })),
  );
}

function pointedOutMarks({ camera }: Workspace): Mark[] {
  return [...camera.marks.value.values()].flat();
}

/** The marks of `sources`, then the selection and what a panel points out, between the project's layers and their labels. */
export function addHighlightLayers(map: OlMap, workspace: Workspace, sources: readonly MarkSource[]): () => void {
  const layer = new MarkLayer(1);
  map.addLayer(layer);
  const stops = [...sources, listedMarks(selectionMarks), listedMarks(pointedOutMarks)].map((source, level) =>
    source(workspace, {
      place: (key, mark) => layer.place(level, key, mark),
      placeOnly: (marks) => layer.placeOnly(level, marks),
    }),
  );
  return together(...stops, () => map.removeLayer(layer));
}
