import type { TransferWarning } from '@metes/api/transfer';
import { vertexCount } from '@metes/geometry';
import type { Value } from '@metes/model';
import type { Limits } from '../../base/limits.ts';
import { Problem, problem } from '../../base/problem.ts';
import type { OpenCommit } from '../../commit/commit.ts';
import type { CommitChange } from '../../commit/request.ts';
import { readValue } from '../../store/column-text.ts';
import { Warnings } from '../io/warnings.ts';
import type { LoadedFeature } from './batches.ts';
import type { Addition } from './plan-import.ts';

export type Batches = AsyncIterable<readonly LoadedFeature[]> | Iterable<readonly LoadedFeature[]>;

/** For the embedded database, whose one connection must not wait for the file. It takes what one commit may hold. */
export async function collectBatches(batches: Batches, { maxEdits, maxCommitBytes }: Limits): Promise<Batches> {
  const collected: (readonly LoadedFeature[])[] = [];
  let count = 0;
  let bytes = 0;
  for await (const batch of batches) {
    collected.push(batch);
    count += batch.length;
    for (const { geometry, texts } of batch) bytes += (geometry ? vertexCount(geometry) * 40 : 0) + texts.join().length;
    if (count <= maxEdits && bytes <= maxCommitBytes) continue;
    throw problem('too_large.embedded_append', { edits: maxEdits, bytes: maxCommitBytes });
  }
  return collected;
}

function toChange({ id, load }: Addition, { geometry, texts }: LoadedFeature): CommitChange {
  const properties: Record<string, Value> = {};
  for (const [at, field] of load.fields.entries()) properties[field.name] = readValue(field, texts[at]);
  return { op: 'insert', layer: id, id: '', geometry, properties };
}

/** A commit counts edits from the start of its batch, and the user from the start of the file. */
function inFileTerms(error: unknown, before: number): unknown {
  if (!(error instanceof Problem) || !error.document.errors?.length) return error;

  const errors = error.document.errors.map((each) => ({ ...each, edit: before + each.edit }));
  return error.at(`Feature ${errors[0].edit + 1} of the file`, { errors });
}

export async function appendBatches(
  commit: OpenCommit,
  plan: Addition,
  batches: Batches,

  onBatch: (count: number) => void,
): Promise<{ count: number; warnings: TransferWarning[] }> {
  const warnings = new Warnings();
  let count = 0;
  for await (const batch of batches) {
    const changes = batch.map((feature) => toChange(plan, feature));
    const reply = await commit
      .add({ changes, snapToPrecision: true })
      .catch((error) => Promise.reject(inFileTerms(error, count)));
    for (const { code, detail, edit } of reply.warnings) {
      const id = reply.results[edit].id ?? undefined;
      warnings.add(code, code === 'outside_crs' ? detail : `Feature ${id} is kept. ${detail}`, { id });
    }
    count += batch.length;
    onBatch(batch.length);
  }
  return { count, warnings: warnings.list() };
}

/** The rules judge the file as a whole, as one part of it may close the gap that another leaves. */
export async function finishAppending(
  commit: OpenCommit,
): Promise<{ number: number; warnings(plan: Addition): TransferWarning[] }> {
  const finished = await commit.finish().catch((error) => Promise.reject(inFileTerms(error, 0)));
  const warnings = (plan: Addition): TransferWarning[] => {
    const own = new Warnings();
    for (const { code, detail, edit, layer } of finished.warnings)
      if (layer === plan.id) own.add(code, `Feature ${edit + 1} of the file is kept. ${detail}`);
    return own.list();
  };
  return { number: finished.number, warnings };
}
