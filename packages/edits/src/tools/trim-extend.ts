import {
  forEachVertex,
  type Geometry,
  ontoOutlines,
  type Position,
  pathsOf,
  point,
  samePlace,
  trimExtend,
  vertexAt,
} from '@metes/geometry';
import { type FeatureId, transformGeometry } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import * as z from 'zod/mini';
import { proposeShapes } from '../feature-changes.ts';
import type { Proposal } from '../proposal.ts';
import { hasPolygon } from '../tolerance.ts';
import { idArgument, positionArgument, toleranceArgument } from './arguments.ts';
import { defineTool, type ToolInput } from './tool-record.ts';
import { destinationAt, proposeMoves, type VertexMove } from './vertex-moves.ts';
import { namedFeatures, sharersOf } from './vertex-names.ts';

const LABEL = 'Trim/extend feature';

const form = z.object({
  point: positionArgument,
  limit: z.tuple([positionArgument, positionArgument]),
  /** The feature that has the limit. Where it goes on nearly straight, the new end lands on it. */
  limitOf: z.optional(z.strictObject({ layer: z.string(), id: idArgument })),
  boundaryTolerance: toleranceArgument,
});

type Input = ToolInput<z.infer<typeof form>>;

function limitingOutlines({ layer, args: { limitOf }, surroundings }: Input): Geometry[] {
  const own = limitOf && surroundings.layer(limitOf.layer);
  const stored = limitOf && surroundings.feature(limitOf)?.geometry;
  const outline = own && stored && transformGeometry(stored, surroundings.transform(own, layer));
  return outline ? [outline] : [];
}

/** The vertices that `trimmed` has elsewhere. The neighbours of a polygon follow its corner; a line leaves its junction. */
function movesTo(input: Input, id: FeatureId, geometry: Geometry, trimmed: Geometry): VertexMove[] {
  const { layer, args } = input;
  const outlines = limitingOutlines(input);
  const before = pathsOf(geometry).flatMap(({ points }) => points);
  const moves: VertexMove[] = [];
  forEachVertex(trimmed, (to, index) => {
    if (samePlace(before[index], to)) return;
    const landed = ontoOutlines(point(to, trimmed.layout), outlines, args.boundaryTolerance?.vertexReach ?? 0);
    const destination = destinationAt(vertexAt(landed, 0) as Position, trimmed.layout);
    moves.push({ layer, id, geometry, index, destination, isAlone: !hasPolygon(geometry), keepsOthersMeasures: true });
  });
  return moves;
}

/** What the kernel makes of each feature alone, and the same as moves of vertices. */
function trim(input: Input): { alone: Proposal; moves: VertexMove[] } | Refusal {
  const { layer, features, args } = input;
  const moves: VertexMove[] = [];
  const alone = proposeShapes(LABEL, layer, features, (geometry, { id }) => {
    const trimmed = trimExtend(geometry, args.point, args.limit);
    if (!isRefusal(trimmed)) moves.push(...movesTo(input, id, geometry, trimmed));
    return trimmed;
  });
  return isRefusal(alone) ? alone : { alone, moves };
}

export const trimExtendTool = defineTool({
  id: 'trimExtend',
  keepsVertices: true,
  forms: [form],
  reads(input) {
    const { args, surroundings } = input;
    const trimmed = surroundings.topologicalLayers.length > 0 ? trim(input) : undefined;
    const followed = !trimmed || isRefusal(trimmed) ? [] : trimmed.moves.filter(({ isAlone }) => !isAlone);
    return [...namedFeatures(args.limitOf ? [args.limitOf] : []), ...sharersOf(followed, surroundings)];
  },
  propose(input) {
    const trimmed = trim(input);
    if (isRefusal(trimmed)) return trimmed;
    const moved = proposeMoves(LABEL, trimmed.moves, input.surroundings);
    if (isRefusal(moved)) return moved;
    // A feature that ends on the limit already counts as done.
    const unmoved = trimmed.alone.changes.filter(
      ({ id }) => !moved.changes.some((each) => each.id === id && each.layer === input.layer.id),
    );
    const isLine = (id: FeatureId): boolean => trimmed.moves.some((move) => move.id === id && move.isAlone);
    const changes = moved.changes.map((change) =>
      change.op === 'update' && change.layer === input.layer.id && isLine(change.id)
        ? { ...change, leaves: 'all' as const }
        : change,
    );
    return { label: LABEL, changes: [...changes, ...unmoved] };
  },
});
