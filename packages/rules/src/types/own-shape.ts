import { area, length, point, singleParts, validityProblem } from '@metes/geometry';
import { counted } from '@metes/model';
import type { RuleRecord } from './rule-record.ts';

/* The rules that a feature keeps or breaks by itself. */

/** The square of the perimeter over four times the area: about length to width, and 4 for a square. */
const SLIVER_THINNESS = 20;

export const singlePart: RuleRecord = {
  finder:
    (scene) =>
    ({ id, geometry }) => {
      const count = geometry.parts.length;
      const amount = counted(count, 'part');
      return count > 1 ? [scene.breach({ ids: [id], shape: geometry, size: count - 1, amount, spot: '' })] : [];
    },
};

export const valid: RuleRecord = {
  finder:
    (scene) =>
    ({ id, geometry }) => {
      const problem = validityProblem(geometry);
      if (!problem) return [];
      const [x, y] = problem.position;
      return [scene.breach({ ids: [id], shape: point([x, y]), size: 1, amount: problem.reason, spot: '' })];
    },
};

export const noSlivers: RuleRecord = {
  finder:
    (scene) =>
    ({ id, geometry }) => {
      const { upTo = Infinity } = scene.binding.rule;
      const slivers = singleParts(geometry).filter((part) => {
        const flat = scene.onPlane(part);
        const size = area(flat);
        return part.parts[0].kind === 'polygon' && size <= upTo && length(flat) ** 2 >= 4 * size * SLIVER_THINNESS;
      });
      // The area of an invalid shape means nothing.
      if (slivers.length === 0 || validityProblem(geometry)) return [];
      return slivers.map((shape) => scene.breach({ ids: [id], shape }));
    },
};
