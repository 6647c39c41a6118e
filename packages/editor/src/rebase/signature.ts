import { formatWkt } from '@metes/geometry';
import { isDraftId } from '@metes/model';
import type { StaleEdits } from './plan.ts';

/** The same for as long as doing the edits again would give the same. */
export function signatureOf({ attempts, outcomes }: StaleEdits): string {
  const features = outcomes.map(({ layer, id, feature }) =>
    JSON.stringify([layer, isDraftId(id) || id, feature?.geometry && formatWkt(feature.geometry), feature?.properties]),
  );
  return JSON.stringify([attempts.map(({ edit }) => edit.id), features.sort()]);
}
