import type { Geometry } from '@metes/geometry';
import { Problem } from '../../base/problem.ts';
import type { Warnings } from '../io/warnings.ts';
import type { SourceFeature } from './dataset.ts';

/**
 * A feature whose shape cannot be read keeps its values, and does not stop the others. A shape past a limit still
 * refuses the file. `where` is like "Row 7".
 */
export function shapeOrFault(
  where: string,
  warnings: Warnings,
  read: () => Geometry | null,
): Pick<SourceFeature, 'geometry' | 'fault'> {
  try {
    return { geometry: read() };
  } catch (error) {
    if (!(error instanceof Problem) || error.document.status !== 400) throw error;
    const fault = error.document.detail.startsWith(where) ? error : error.at(where);
    warnings.add('geometry_unreadable', `${fault.document.detail} The feature is kept without a geometry.`);
    return { geometry: null, fault };
  }
}
