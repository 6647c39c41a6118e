import type { Conflict } from '@metes/api/commits';
import type { Layer, Properties, Value } from '@metes/model';
import { counted, formatValue } from '@metes/model';
import type { ComponentChildren, VNode } from 'preact';
import { shownValue } from '../kit/value-input.tsx';
import { MiniMap } from '../map/mini-map.tsx';
import { Table } from '../ui/table.tsx';
import { listed } from '../ui/words.ts';
import type { Mark } from '../workspace/camera.ts';
import { boxOfMarks } from '../workspace/camera.ts';
import { featureName } from '../workspace/feature-name.ts';
import { useWorkspace } from '../workspace/workspace.ts';
import './stakes.css';

const MOST_SHOWN = 200;
const LONGEST_VALUE = 300;

/** What a conflict's value is shown as. */
export function valueText(layer: Layer | undefined, name: string | null, value: Value): string {
  const field = layer?.fields.find((each) => each.name === name);
  return (field ? shownValue(field, value) : formatValue(value)).slice(0, LONGEST_VALUE);
}

/** One value that a write would replace. */
export interface Stake {
  readonly conflict: Conflict;
  /** For its name. */
  readonly properties?: Properties;
  /** One for each of the `sides`. */
  readonly cells: readonly string[];
}

interface StakesProps {
  /** What stands over the values, after the feature and its field. */
  readonly sides: readonly string[];
  readonly stakes: readonly Stake[];
  /** How many there are in all. */
  readonly count?: number;
  /** By their captions, if shapes are at stake. */
  readonly maps?: Readonly<Record<string, readonly Mark[]>>;
  /** Stands between the maps and the values. */
  readonly children?: ComponentChildren;
}

/** The features, fields and values that a write would replace. */
export function Stakes({ sides, stakes, count = stakes.length, maps = {}, children }: StakesProps): VNode {
  const { project, features } = useWorkspace().editor;
  const shown = stakes.slice(0, MOST_SHOWN);
  const box = boxOfMarks(Object.values(maps).flat());
  const spansLayers = shown.some(({ conflict }) => conflict.layer !== shown[0].conflict.layer || conflict.cause);
  return (
    <div class="stakes stack">
      {box && (
        <div class="conflict-maps">
          {Object.entries(maps).map(([side, marks]) => (
            <figure key={side}>
              <figcaption>{side}</figcaption>
              <MiniMap label={`${side} on the map`} marks={marks} box={box} />
            </figure>
          ))}
        </div>
      )}
      {children}
      {shown.length > 0 && (
        <Table label="Conflicts" titles={['Feature', 'What', ...sides]}>
          {shown.map(({ conflict, properties, cells }, row) => {
            const layer = project.layer(conflict.layer);
            const name = featureName(layer, {
              id: conflict.id,
              properties: properties ?? features.of(conflict.layer).stored(conflict.id)?.properties,
            });
            const isWhole =
              conflict.kind === 'deleted' || conflict.cause || (conflict.kind === 'geometry' && conflict.mine === null);
            return (
              <tr key={row}>
                <td>{spansLayers ? `${layer?.name}: ${name}` : name}</td>
                <td>{isWhole ? 'Feature' : (conflict.field ?? 'Geometry')}</td>
                {cells.map((text, at) => (
                  <td key={at}>{text || '—'}</td>
                ))}
              </tr>
            );
          })}
        </Table>
      )}
      {count > shown.length && <p class="soft">And {counted(count - shown.length, 'more value')}.</p>}
    </div>
  );
}

export function authorsOf(conflicts: readonly Conflict[]): string {
  return listed([...new Set(conflicts.flatMap(({ author, coauthors = [] }) => [author ?? 'Someone', ...coauthors]))]);
}
