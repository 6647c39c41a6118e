import type { Editor, Job, Stores } from '@metes/editor';
import { aboutFeature, changesUnlessRefused } from '@metes/edits/feature-changes';
import type { Proposal, ProposedChange } from '@metes/edits/proposal';
import { equalGeometries } from '@metes/geometry';
import { counted, equalValues, type Feature, type FeatureId, isDraftId, type Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { currentFeatures } from '../targets.ts';
import type { Algorithm, Processor } from './algorithm.ts';

export const PAGE_SIZE = 2000;

/** What an algorithm makes of one feature. `stored` is that feature without the session's changes. */
interface Result {
  readonly feature: Feature;
  readonly stored: Feature | undefined;
  readonly outcome: ProposedChange[] | Refusal;
}

const NOTHING_LEFT = refuse('nothing_left.algorithm');
const figure = (count: number): string => count.toLocaleString('en');

/** Null if the feature stays as it is. */
function outcomeFor({ change }: Processor, layer: Layer, feature: Feature): Result['outcome'] | null {
  if (!feature.geometry?.parts.length) return null;
  const outcome = change(feature.geometry, feature) ?? NOTHING_LEFT;
  return 'parts' in outcome && equalGeometries(outcome, feature.geometry)
    ? null
    : changesUnlessRefused(layer, feature, outcome);
}

function whyIdle({ geometry }: Feature): Refusal {
  return refuse(geometry?.parts.length ? 'unchanged.shape' : 'no_geometry.feature');
}

export function overLimit(layer: Layer, count: number, maxEdits: number): Error {
  return new Error(
    `That would change up to ${figure(count)} features of "${layer.name}", and one save takes at most ${figure(maxEdits)}. Select fewer.`,
  );
}

/** Only the features that change are kept, so the layer is never in memory as a whole unless all of it changes. */
async function process(
  editor: Stores<'features' | 'host' | 'reader' | 'selection'>,
  layer: Layer,
  processor: Processor,
  job: Job,
): Promise<Result[]> {
  const store = editor.features.of(layer.id);
  const selected = editor.selection.features(layer.id);
  const isWhole = editor.selection.ids(layer.id).length === 0;
  const held = isWhole ? editor.reader.drafts(layer).filter(({ id }) => isDraftId(id)) : selected;
  // A small selection needs nothing from the server, so it also works offline.
  const size = !isWhole && selected.length < PAGE_SIZE ? null : await editor.host.measureLayer(layer.id);
  const featureCount = isWhole ? (size?.featureCount ?? 0) : 0;
  const maxEdits = size?.maxEdits ?? Infinity;
  const total = held.length + featureCount;
  if (total > maxEdits) throw overLimit(layer, total, maxEdits);

  const results: Result[] = [];
  let passed = 0;
  let changeCount = 0;
  async function take(features: readonly Feature[], storedOf: (id: FeatureId) => Feature | undefined): Promise<void> {
    await processor.prepare?.(features);
    for (const feature of features) {
      await job.advance(passed++ / total);

      const outcome = outcomeFor(processor, layer, feature) ?? (isWhole ? null : whyIdle(feature));
      if (outcome) results.push({ feature, stored: storedOf(feature.id), outcome });
      if (outcome && !isRefusal(outcome)) changeCount += outcome.length;
    }
    if (changeCount > maxEdits) throw overLimit(layer, changeCount, maxEdits);
  }

  await take(held, (id) => store.stored(id));
  for await (const { features } of featureCount > 0 ? editor.reader.storedPages(layer, PAGE_SIZE) : []) {
    const stored = new Map(features.map((feature) => [feature.id, feature]));
    await take(
      features.flatMap((feature) => editor.reader.asShown(layer, feature) ?? []),
      (id) => stored.get(id),
    );
  }
  await job.advance(1);
  // Among others a feature may need no change, but whoever selects some expects that one does.
  const isIdle = results.every(({ outcome }) => isRefusal(outcome) && outcome.code === 'unchanged');
  return isIdle ? results : results.filter(({ outcome }) => !isRefusal(outcome) || outcome.code !== 'unchanged');
}

/** Runs on the selection or else the whole layer, as one undo step. A feature that the algorithm refuses stays as it is. */
export async function runInPlace(
  editor: Editor,
  layer: Layer,
  { name, keepsVertices, start }: Algorithm,
): Promise<void> {
  const { host, edits, project, features } = editor;
  // The options are shared with other tools, which the user may turn to while this runs.
  const processor = start({ ...editor, settings: editor.settings.frozen() }, layer);
  const results = await editor.tasks.job(`${name} on ${layer.name}`, (job) => process(editor, layer, processor, job));
  if (!results) return;

  let refusals: Refusal[] = [];
  const propose = (): Proposal | null => {
    features.of(layer.id).put(results.flatMap(({ stored }) => stored ?? []));
    refusals = [];
    const changes = results.flatMap((result) => {
      const [now] = currentFeatures(editor, layer, [result.feature]);
      const isUnchanged =
        now &&
        now.id === result.feature.id &&
        equalGeometries(now.geometry, result.feature.geometry) &&
        equalValues(now.properties, result.feature.properties);
      const outcome = now && (isUnchanged ? result.outcome : outcomeFor(processor, layer, now));
      if (isRefusal(outcome)) refusals.push(aboutFeature(now, outcome));
      return !outcome || isRefusal(outcome) ? [] : outcome;
    });
    if (changes.length === 0) return null;
    project.setEditing([layer.id], true);
    const label = `${name} (${counted(changes.length, 'feature')})`;
    const ids = changes.flatMap((change) => (change.op === 'update' ? change.id : []));
    return { label, changes, keepsVertices, intent: processor.intent && { ...processor.intent, ids, label } };
  };
  if (results.length > 0 && !(await edits.apply(propose)) && refusals.length < results.length) return;
  if (refusals.length > 0) {
    const subject =
      refusals.length > 1
        ? `${figure(refusals.length)} features were left as they are`
        : 'One feature was left as it is';
    host.notify(`${subject}. ${refusals[0].reason}`, 'warning');
  } else if (results.length === 0) host.notify(`${name} found nothing to change.`, 'info');
}
