import { hasM, hasZ, insertVertex, interpolate, type Layout, type Position } from '@metes/geometry';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { aboutFeature, proposeShapes } from '../feature-changes.ts';
import type { Proposal } from '../proposal.ts';
import { positionsOf, type VertexGroup } from '../shared-vertices.ts';
import { proposeDelete, proposeInsert } from '../vertex-edits.ts';
import { flagArgument, positionArgument } from './arguments.ts';
import { defineTool, type ToolInput, validUnlessAllowed } from './tool-record.ts';
import {
  type Destination,
  destination,
  destinationAt,
  placeFor,
  proposeMoves,
  type VertexMove,
  withMeasures,
} from './vertex-moves.ts';
import {
  findVertices,
  groupsOf,
  type NamedVertex,
  namedFeatures,
  numberedVertices,
  sharersOf,
  vertexName,
} from './vertex-names.ts';

/* Each takes a vertex by its number in every one of its features, as scripts do, or by name, as the vertex tool does. */

/** Refuses a proposal that makes a valid feature invalid, unless the arguments allow that. */
function judged(input: ToolInput<{ allowInvalid?: boolean }>, proposal: Proposal | Refusal): Proposal | Refusal {
  if (isRefusal(proposal)) return proposal;
  for (const change of proposal.changes) {
    if (change.op !== 'update') continue;
    const before = input.surroundings.feature(change)?.geometry;
    const verdict = before && validUnlessAllowed(input, before, change.geometry ?? null);
    if (isRefusal(verdict)) return proposal.changes.length > 1 ? aboutFeature(change, verdict) : verdict;
  }
  return proposal;
}

function movesOf(input: ToolInput<z.infer<(typeof MOVE_FORMS)[number]>>): VertexMove[] | Refusal {
  const { args, surroundings } = input;
  const vertices = 'moves' in args ? findVertices(args.moves, surroundings) : numberedVertices(input, args.vertex);
  if (isRefusal(vertices)) return vertices;
  return vertices.map((vertex, at) => ({
    ...vertex,
    destination: 'moves' in args ? args.moves[at] : destinationAt(args.to, vertex.geometry.layout),
  }));
}

const MOVE_FORMS = [
  z.object({ vertex: z.int(), to: positionArgument }),
  z.object({ moves: z.array(z.strictObject({ ...vertexName, ...destination })).check(z.minLength(1)) }),
] as const;

/** The result may be invalid. */
export const moveVertexTool = defineTool({
  id: 'moveVertex',
  keepsVertices: true,
  forms: MOVE_FORMS,
  reads: (input) => [
    ...('moves' in input.args ? namedFeatures(input.args.moves) : []),
    ...sharersOf(movesOf(input), input.surroundings),
  ],
  propose(input) {
    const moves = movesOf(input);
    return isRefusal(moves) ? moves : proposeMoves('Move vertex', moves, input.surroundings);
  },
});

/** Only the leading measures can be given, as the rest are filled in from the line. */
export function newVertex(
  place: Position,
  measures: Pick<Destination, 'z' | 'm'>,
  own: Position,
  layout: Layout,
): Position {
  if (hasM(layout) && measures.m !== undefined) return withMeasures(place, measures, own, layout);
  return hasZ(layout) && measures.z !== undefined ? [place[0], place[1], measures.z] : place;
}

export const insertVertexTool = defineTool({
  id: 'insertVertex',
  forms: [
    z.object({ before: z.int(), point: positionArgument, allowInvalid: flagArgument }),
    z.object({
      between: z.tuple([z.strictObject(vertexName), z.strictObject(vertexName)]),
      ...destination,
      allowInvalid: flagArgument,
    }),
  ],
  reads: ({ args, surroundings }) =>
    'between' in args
      ? [...namedFeatures(args.between), ...sharersOf(findVertices(args.between, surroundings), surroundings)]
      : [],
  propose(input) {
    const { layer, features, args, surroundings } = input;
    if ('before' in args) {
      return judged(
        input,
        proposeShapes('Add vertex', layer, features, (geometry) => insertVertex(geometry, args.before, args.point)),
      );
    }
    const ends = findVertices(args.between, surroundings);
    if (isRefusal(ends)) return ends;
    const [from] = groupsOf([ends[0]]);
    const [to] = groupsOf([ends[1]]);
    const halfway = interpolate(positionsOf(from)[0], positionsOf(to)[0], 0.5);
    const vertexFor = (group: VertexGroup): Position =>
      newVertex(placeFor(args, from.layer, group.layer, surroundings), args, halfway, group.geometry.layout);
    const proposal = proposeInsert({ from, to }, vertexFor, surroundings);
    return !isRefusal(proposal) && proposal.changes.length === 0 ? refuse('gone.vertex') : judged(input, proposal);
  },
});

const DELETE_FORMS = [
  z.object({ vertex: z.int(), allowInvalid: flagArgument }),
  z.object({ vertices: z.array(z.strictObject(vertexName)).check(z.minLength(1)), allowInvalid: flagArgument }),
] as const;

function deletedVertices(input: ToolInput<z.infer<(typeof DELETE_FORMS)[number]>>): NamedVertex[] | Refusal {
  const { args, surroundings } = input;
  return 'vertices' in args ? findVertices(args.vertices, surroundings) : numberedVertices(input, args.vertex);
}

export const deleteVertexTool = defineTool({
  id: 'deleteVertex',
  forms: DELETE_FORMS,
  reads: (input) => [
    ...('vertices' in input.args ? namedFeatures(input.args.vertices) : []),
    ...sharersOf(deletedVertices(input), input.surroundings),
  ],
  propose(input) {
    const vertices = deletedVertices(input);
    return isRefusal(vertices)
      ? vertices
      : judged(input, proposeDelete('Delete vertex', groupsOf(vertices), input.surroundings));
  },
});
