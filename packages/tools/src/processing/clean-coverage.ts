import { drawable, type Editor, type Job, type Stores, type ToolOption } from '@metes/editor';
import { newPoints } from '@metes/edits/changed-points';
import type { Intent } from '@metes/edits/tools/intent';
import { fromParts, type Geometry, type Part, pathFromSegments, point, segmentsOf, vertexCount } from '@metes/geometry';
import { type Feature, type FeatureId, isDraftId, type Layer } from '@metes/model';
import { isRefusal, refuse } from '@metes/refusals';
import { groundUnit } from '../layer-units.ts';
import { inUnit, numberOption } from '../options.ts';
import { overLimit, PAGE_SIZE } from './run-in-place.ts';

const TOLERANCE = numberOption('coverage-tolerance', 'Tolerance', 0.5, { min: 0 });

/** The preview is worked out at each keystroke, so it takes no more vertices than this. */
const PREVIEW_VERTICES = 5000;

export function coverageOptions(editor: Stores<'project'>, layer: Layer): readonly ToolOption[] {
  return inUnit(groundUnit(editor, layer), TOLERANCE);
}

function intentFor(
  { edits }: Stores<'edits'>,
  layer: Layer,
  features: readonly Pick<Feature, 'id'>[],
  tolerance: number,
): Intent {
  return edits.intent('cleanCoverage', layer, features, { tolerance, plane: 'ground' });
}

/** The vertices that a feature gains, and the edges that end there. */
function whatMoves(before: Geometry | null, after: Geometry): Geometry[] {
  const gained = new Set(newPoints(before, after));
  const edges = segmentsOf(after)
    .filter(({ start, end }) => gained.has(start) || gained.has(end))
    .map((segment): Part => ({ kind: 'line', paths: [pathFromSegments([segment])] }));
  return edges.length > 0 ? [fromParts(edges, after.layout), ...[...gained].map((p) => point(p, after.layout))] : [];
}

export function coveragePreview(editor: Editor, layer: Layer): Geometry[] {
  const { edits, features, project, selection, settings } = editor;
  const isWhole = selection.ids(layer.id).length === 0;
  const store = features.of(layer.id);
  let room = PREVIEW_VERTICES;
  const fits = ({ geometry }: Feature): boolean => {
    room -= geometry ? vertexCount(geometry) : 0;
    return room >= 0;
  };
  const inView = new Set(store.inMapBox(project.viewport.value.box));
  // The order decides which of two corners stays, so it is that of the run.
  const all = isWhole ? [...inView] : selection.features(layer.id).filter((feature) => inView.has(feature));
  const shown = inKeyOrder(all).filter(fits);
  const proposal = edits.proposal(intentFor(editor, layer, shown, settings.option(TOLERANCE)));
  return (isRefusal(proposal) ? [] : proposal.changes)
    .flatMap((change) =>
      change.op === 'update' && change.geometry
        ? whatMoves(store.get(change.id)?.geometry ?? null, change.geometry)
        : [],
    )
    .flatMap((shape) => drawable(shape, project.toMap(layer)) ?? []);
}

/** The older of two features comes first, and keeps its corner. */
function inKeyOrder<T extends { readonly id: FeatureId }>(features: readonly T[]): T[] {
  const rank = ({ id }: T): number => (typeof id === 'number' ? id : Number.MAX_SAFE_INTEGER);
  return features.toSorted((a, b) => rank(a) - rank(b) || String(a.id).localeCompare(String(b.id), 'en'));
}

/** Neighbours are cleaned together, so all of them have to be in memory. */
async function loadLayer({ features, host, reader }: Editor, layer: Layer, job: Job): Promise<Feature[]> {
  const { featureCount, maxEdits } = await host.measureLayer(layer.id);
  if (featureCount > maxEdits) throw overLimit(layer, featureCount, maxEdits);
  const stored: Feature[] = [];
  for await (const page of reader.storedPages(layer, PAGE_SIZE)) {
    stored.push(...page.features);
    await job.advance(stored.length / Math.max(featureCount, stored.length, 1));
  }
  features.of(layer.id).put(stored);
  return [...stored, ...reader.drafts(layer).filter(({ id }) => isDraftId(id))];
}

/** Cleans the selection or else the whole layer, as one undo step. */
export async function cleanLayer(editor: Editor, layer: Layer): Promise<void> {
  const { edits, host, project, selection, settings, tasks } = editor;
  const tolerance = settings.option(TOLERANCE);
  const chosen =
    selection.ids(layer.id).length > 0
      ? selection.features(layer.id)
      : await tasks.job(`Clean coverage on ${layer.name}`, (job) => loadLayer(editor, layer, job));
  if (!chosen) return;
  if (chosen.length === 0) return host.notify(refuse('unchanged.coverage').reason, 'info');
  project.setEditing([layer.id], true);
  await edits.apply(() => intentFor(editor, layer, inKeyOrder(chosen), tolerance));
}
