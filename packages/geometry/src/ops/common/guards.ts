import { type Refusal, type RefusalCase, refuse } from '@metes/refusals';
import type { Geometry, Kind, Part, Path } from '../../core/geometry.ts';
import { asDrawnIn } from '../../core/measures.ts';
import { segmentize } from '../../core/segmentize.ts';
import { isCurvedType } from '../../core/type-name.ts';
import { isValid, type ValidityProblem, validityProblem } from '../../validity/validity.ts';

export function partsOfKind(geometry: Geometry, kind: Kind): Part[] {
  return geometry.parts.filter((part) => part.kind === kind);
}

export function describeProblem({ reason, position }: ValidityProblem): string {
  // Ten digits reach the millimetre, in degrees and in metres.
  const [x, y] = position.map((value) => Number(value.toPrecision(10)));
  return `${reason.slice(0, -1)} at (${x}, ${y}).`;
}

/** The cases that name a fault and say how to avoid it. */
export type InvalidResult = Exclude<Extract<RefusalCase, `invalid_result.${string}`>, 'invalid_result.grid'>;

/** Refuses a `result` that is invalid although `original` was not. */
export function keepingValid(
  original: Geometry | null,
  result: Geometry,
  refusal: InvalidResult = 'invalid_result.shape',
): Geometry | Refusal {
  const problem = validityProblem(result);
  if (!problem || (original && !isValid(original))) return result;
  return refuse(refusal, { problem: describeProblem(problem) });
}

export function pathsOf(geometry: Geometry): Path[] {
  return geometry.parts.flatMap((part) => part.paths);
}

/** `drawn` ready to become part of `target`: in its layout, and with chords for arcs if its type is linear. */
export function adaptedTo(target: Geometry, drawn: Geometry): Geometry {
  return asDrawnIn(isCurvedType(target.type) ? drawn : segmentize(drawn), target.layout);
}

/** No operation makes a geometry with more vertices than a layer takes by default. */
export function overVertexLimit(count: number, operation: 'densify' | 'segmentize' | 'smooth'): Refusal | null {
  return count <= 1_000_000 ? null : refuse(`too_many_vertices.${operation}`);
}
