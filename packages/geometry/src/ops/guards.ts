import type { Geometry, Kind, Part } from '../geometry.ts';
import { type Refusal, refuse } from '../refusal.ts';
import { isValid, type ValidityProblem, validityProblem } from '../validity/validity.ts';

export function partsOfKind(geometry: Geometry, kind: Kind): Part[] {
  return geometry.parts.filter((part) => part.kind === kind);
}

export function wrongKind(advice: string): Refusal {
  return refuse('wrong_geometry_kind', advice);
}

export function describeProblem({ reason, position }: ValidityProblem): string {
  return `${reason.slice(0, -1)} at (${position[0]}, ${position[1]}).`;
}

/** Refuses a `result` that is invalid although `original` was not. `advice` is a sentence. */
export function keepingValid(original: Geometry | null, result: Geometry, advice: string): Geometry | Refusal {
  const problem = validityProblem(result);
  if (!problem || (original && !isValid(original))) return result;
  return refuse('invalid_result', `The result would be invalid. ${describeProblem(problem)} ${advice}`);
}
