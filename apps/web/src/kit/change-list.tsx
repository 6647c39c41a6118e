import { equalGeometries } from '@metes/geometry';
import { equalValues, type Feature, type FeatureRef, featureKey, propertyOf, shownProperty } from '@metes/model';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Button, IconButton } from '../ui/button.tsx';
import { boxOfMarks, type Mark } from '../workspace/camera.ts';
import { AFTER_COLOUR, BEFORE_COLOUR } from '../workspace/colours.ts';
import { featureName } from '../workspace/feature-name.ts';
import { markOf } from '../workspace/marks.ts';
import { useWorkspace, type Workspace } from '../workspace/workspace.ts';

const PAGE_SIZE = 50;
const MOST_MARKED = 2000;

type State = Pick<Feature, 'geometry' | 'properties'>;

/** `before` is null for a feature that was added, and `after` for one that was deleted. */
export interface Difference extends FeatureRef {
  readonly before: State | null;
  readonly after: State | null;
}

function isReshaped({ before, after }: Difference): boolean {
  return !equalGeometries(before?.geometry ?? null, after?.geometry ?? null);
}

export function differenceMarks(workspace: Workspace, difference: Difference): Mark[] {
  const layer = workspace.editor.project.layer(difference.layer);
  const old = isReshaped(difference) ? difference.before?.geometry : null;
  return [
    ...markOf(workspace, layer, difference.after?.geometry, { colour: AFTER_COLOUR }),
    ...markOf(workspace, layer, old, { colour: BEFORE_COLOUR, dashed: true }),
  ];
}

export function ChangedValues({ difference }: { difference: Difference }): VNode | null {
  const layer = useWorkspace().editor.project.layer(difference.layer);
  const { before, after } = difference;
  if (!before || !after) return null;
  const pairs = Object.keys(after.properties).map(
    (name) => [name, propertyOf(before.properties, name), after.properties[name]] as const,
  );
  return (
    <ul class="change-values">
      {isReshaped(difference) && <li class="soft">Geometry changed</li>}
      {pairs
        .filter(([, old, now]) => !equalValues(old, now))
        .map(([name, old, now]) => (
          <li key={name}>
            <span class="soft">{name}: </span>
            <del>{shownProperty(layer, name, old).slice(0, 200) || 'empty'}</del> →{' '}
            <ins>{shownProperty(layer, name, now).slice(0, 200) || 'empty'}</ins>
          </li>
        ))}
    </ul>
  );
}

export function ChangeBadge({ difference: { before, after } }: { difference: Difference }): VNode {
  const [tone, text] = before && after ? ['info', 'Changed'] : after ? ['success', 'Added'] : ['error', 'Deleted'];
  return <span class={`badge ${tone}`}>{text}</span>;
}

interface ChangeListProps {
  readonly differences: readonly Difference[];
  /** More to show under one of them. */
  more?(difference: Difference): ComponentChildren;
}

/** Lists changes, and shows them before and after on the map for as long as it stands. */
export function ChangeList({ differences, more }: ChangeListProps): VNode {
  const workspace = useWorkspace();
  const [count, setCount] = useState(PAGE_SIZE);
  const marksOf = (shown: readonly Difference[]): Mark[] =>
    shown.slice(0, MOST_MARKED).flatMap((each) => differenceMarks(workspace, each));
  useEffect(() => workspace.camera.mark(marksOf(differences)), [differences]);
  const zoom = (shown: readonly Difference[]): void => {
    const box = boxOfMarks(marksOf(shown));
    if (box) workspace.camera.fit(box);
  };
  return (
    <>
      <div class="row soft">
        <span class="side-key" style={{ '--colour': BEFORE_COLOUR, '--line-style': 'dashed' }}>
          Before
        </span>
        <span class="side-key" style={{ '--colour': AFTER_COLOUR }}>
          After
        </span>
        <span class="grow" />
        <IconButton icon="scan-search" label="Zoom to the changes" small onClick={() => zoom(differences)} />
      </div>
      <ul class="change-list entries stack" aria-label="Changes">
        {differences.slice(0, count).map((difference) => {
          const layer = workspace.editor.project.layer(difference.layer);
          const { properties } = difference.after ?? difference.before ?? {};
          return (
            <li key={featureKey(difference.layer, difference.id)} class="entry stack">
              <button type="button" class="row" data-tip="Zoom to it" onClick={() => zoom([difference])}>
                <span class="grow">
                  {featureName(layer, { id: difference.id, properties })} <span class="soft">{layer?.name}</span>
                </span>
                <ChangeBadge difference={difference} />
              </button>
              <ChangedValues difference={difference} />
              {more?.(difference)}
            </li>
          );
        })}
      </ul>
      {differences.length > count && (
        <Button kind="quiet" onClick={() => setCount(count * 2)}>
          Show more ({(differences.length - count).toLocaleString('en')} left)
        </Button>
      )}
    </>
  );
}
