import type { StaleEdits } from '@metes/editor';
import { equalValues, featureKey, propertyOf, shownProperty } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import type { VNode } from 'preact';
import { Table } from '../../ui/table.tsx';
import { listed } from '../../ui/words.ts';
import { featureName } from '../../workspace/feature-name.ts';
import { describeMeasures } from '../../workspace/measures.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

const MOST_ROWS = 12;

/** A tool's own reason may tell its user what to draw instead, which is no help here. */
function causeOf({ code, reason }: Refusal): string {
  return ['gone', 'nothing_left', 'cannot_follow'].includes(code) ? reason : 'The tool no longer fits their shapes.';
}

/** What is said beside the choice to do the edits again. */
export function redoNote(stale: readonly StaleEdits[]): string {
  const refusal = stale.find((each) => each.refusal)?.refusal;
  if (refusal) return `That cannot be done on what is there now. ${causeOf(refusal)}`;
  const attempts = stale.flatMap((each) => each.attempts);
  const failed = attempts.flatMap(({ edit, outcome }) => (isRefusal(outcome) ? { edit, outcome } : []));
  const labels = listed([...new Set(failed.map(({ edit }) => `“${edit.label}”`))]);
  if (failed.length > 0) return `${labels} cannot be done again, and is set aside. ${causeOf(failed[0].outcome)}`;
  if (attempts.some(({ outcome }) => !isRefusal(outcome) && outcome.erases))
    return 'On what is there now. It replaces some of what they did; for each value that would be lost, saving asks again.';
  const isDone = attempts.every(({ outcome }) => !isRefusal(outcome) && outcome.changes.length === 0);
  return isDone
    ? 'They have done the same, so nothing is left to do.'
    : 'On what is there now. Their work and yours both stand.';
}

/** The features as doing the edits again leaves them, with the values that differ from those on the map now. */
export function RedoOutcomes({ stale }: { stale: readonly StaleEdits[] }): VNode | null {
  const { project, features } = useWorkspace().editor;
  const outcomes = stale
    .flatMap((each) => each.outcomes)
    .flatMap(({ feature, ...ref }) => (feature ? { ref, feature } : []));
  if (outcomes.length === 0) return null;
  return (
    <>
      <Table label="Done again" titles={['Done again', 'Size', 'Values that change']}>
        {outcomes.slice(0, MOST_ROWS).map(({ ref, feature }) => {
          const layer = project.layer(ref.layer);
          const now = features.get(ref)?.properties ?? {};
          const values = Object.entries(feature.properties)
            .filter(([name, value]) => !equalValues(value, propertyOf(now, name)))
            .map(([name, value]) => `${name}: ${shownProperty(layer, name, value).slice(0, 60) || 'empty'}`);
          const size =
            layer?.crs && feature.geometry && describeMeasures(feature.geometry, project.crs(layer.crs))[0]?.[1];
          return (
            <tr key={featureKey(ref.layer, ref.id)}>
              <td>{featureName(layer, feature)}</td>
              <td class="figures">{size || '—'}</td>
              <td>{values.join(', ') || '—'}</td>
            </tr>
          );
        })}
      </Table>
      {outcomes.length > MOST_ROWS && <p class="soft">And {outcomes.length - MOST_ROWS} more.</p>}
    </>
  );
}
