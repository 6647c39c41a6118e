import type { ToolEdit } from '@metes/api/commits';
import { type GeometryArguments, type GeometryReply, geometryArgumentSchemas } from '@metes/api/geometry';
import { changesTo, holdsSeveralParts, proposeEach, singlePartRefusal } from '@metes/edits/feature-changes';
import { mergedValues, proposeMerge } from '@metes/edits/merge/merge-features';
import type { Proposal, ProposedChange } from '@metes/edits/proposal';
import { addPartRefusal, fillingChanges } from '@metes/edits/rings-and-parts';
import { centerOf } from '@metes/edits/transform-features';
import { formatWkt, type Geometry, isRefusal, parseWkt, type Refusal, refuse } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { Problem } from '../base/problem.ts';
import { runOperation } from '../geometry/operations.ts';

/** The arguments of the tool's geometry operation, checked. Throws a `Problem`. */
function readArguments({ tool, args = {} }: ToolEdit): object {
  const own = ['geometry', 'geometries'].find((name) => name in args);
  if (own)
    throw new Problem(400, 'invalid_request', `args.${own}: A tool takes its geometry from the features in "ids".`);
  const parsed = geometryArgumentSchemas[tool].safeParse({ ...args, geometry: '', geometries: [] });
  // A misspelt option would otherwise change stored features in a way that nobody asked for.
  const unknown = parsed.success ? Object.keys(args).find((name) => !Object.hasOwn(parsed.data, name)) : undefined;
  if (unknown) throw new Problem(400, 'invalid_request', `args.${unknown}: ${tool} has no such argument.`);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new Problem(400, 'invalid_request', `${['args', ...path].join('.')}: ${message}`);
}

function outcomeOf(reply: GeometryReply): Geometry[] | Refusal {
  if (isRefusal(reply)) return reply;
  const texts =
    'geometries' in reply ? reply.geometries : 'geometry' in reply && reply.geometry ? [reply.geometry] : [];
  const geometries = texts.map((text) => parseWkt(text));
  return geometries.find(isRefusal) ?? (geometries as Geometry[]);
}

/** What the editor's tool would propose. The geometry comes from the operation that /api/geometry serves. */
export function proposeTool(
  edit: ToolEdit,
  layer: Layer,
  features: readonly Feature[],
  maxVertices: number,
): Proposal | Refusal {
  const { tool } = edit;
  const args = readArguments(edit);
  if (tool === 'merge') return proposeMerge(layer, features, mergedValues(layer, features));
  if (tool === 'splitParts' && !holdsSeveralParts(layer)) return singlePartRefusal(layer, 'Use splitFeatures.');
  const shared =
    tool === 'rotate' && !('center' in args) && features.length > 1 ? { center: centerOf(features) ?? undefined } : {};

  function changesOf(geometry: Geometry | null, feature: Feature): ProposedChange[] | Refusal {
    const given = { ...args, ...shared, geometry: geometry && formatWkt(geometry) } as GeometryArguments<typeof tool>;
    const pieces =
      (tool === 'addPart' && addPartRefusal(layer, feature)) || outcomeOf(runOperation(tool, given, maxVertices));
    if (isRefusal(pieces)) return pieces;
    return tool === 'fillRing'
      ? fillingChanges(layer, feature, pieces, 'ring' in args)
      : changesTo(layer, feature, pieces);
  }

  if (tool !== 'addPart') return proposeEach(tool, features, changesOf);
  const changes =
    features.length === 1
      ? changesOf(features[0].geometry, features[0])
      : refuse('too_many_features', 'A part is added to one feature.');
  return isRefusal(changes) ? changes : { label: tool, changes };
}
