import { type Outline, storedVertex } from '@metes/editor';
import { boxContains, hasArcs, vertexAt, vertexCount } from '@metes/geometry';
import { arcAt, coordinateDecimals, groupOf, setOrdinate, setRadius, type VertexTool } from '@metes/tools';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useWorkspace } from '../../workspace/workspace.ts';
import { TypedNumber } from './typed-number.tsx';

const ROW_PIXELS = 26;
const VISIBLE_ROWS = 11;
/** Drawn beyond the view, so that Tab finds the next row. */
const SPARE_ROWS = 4;

interface Props {
  readonly tool: VertexTool;
  readonly outline: Outline;
}

interface RowProps extends Props {
  readonly index: number;
  readonly curved: boolean;
  choose(held?: MouseEvent): void;
}

function Row({ tool, outline, index, curved, choose }: RowProps): VNode {
  const { editor } = useWorkspace();
  const selected = tool.selection.has(outline, index);
  const radius = curved ? arcAt(outline, index)?.radius : undefined;
  const cell = (name: string, value: number, decimals: number, set: (value: number) => Promise<unknown>): VNode => (
    <td key={name} style={{ '--digits': value.toFixed(decimals).length }}>
      <TypedNumber
        label={`${name} of vertex ${index}`}
        text={value.toFixed(decimals)}
        fullText={String(value)}
        onFocus={() => choose()}
        onValue={(typed) => editor.tasks.run(() => set(typed))}
      />
    </td>
  );
  const decimals = coordinateDecimals(editor, outline);
  return (
    <tr class={selected ? 'selected' : ''} style={{ height: `${ROW_PIXELS}px` }}>
      <th scope="row">
        <button type="button" class="figures" aria-label={`Vertex ${index}`} aria-pressed={selected} onClick={choose}>
          {index}
        </button>
      </th>
      {storedVertex(outline, index).map((value, i) =>
        cell(outline.stored.layout[i].toLowerCase(), value, i < 2 ? decimals : 3, (typed) =>
          setOrdinate(editor, outline, index, i, typed),
        ),
      )}
      {curved &&
        (radius === undefined ? (
          <td />
        ) : (
          cell('r', radius, decimals, (typed) => setRadius(editor, outline, index, typed))
        ))}
    </tr>
  );
}

/** Only the rows in view exist, as a feature may have a million vertices. */
export function VertexTable({ tool, outline }: Props): VNode {
  const { editor, camera } = useWorkspace();
  const scroller = useRef<HTMLDivElement>(null);
  const anchor = useRef(0);
  const [topRow, setTopRow] = useState(0);
  const count = vertexCount(outline.stored);
  const curved = hasArcs(outline.stored);
  const selected = tool.selection.groups.value.find(({ geometry }) => geometry === outline.stored)?.indices;
  const first = Math.max(0, Math.min(topRow, count - VISIBLE_ROWS) - SPARE_ROWS);
  const rows = Array.from({ length: Math.min(count - first, VISIBLE_ROWS + 2 * SPARE_ROWS) }, (_, i) => first + i);

  useLayoutEffect(() => {
    const element = scroller.current as HTMLDivElement;
    const isInView = (row: number): boolean =>
      row * ROW_PIXELS >= element.scrollTop && (row + 2) * ROW_PIXELS <= element.scrollTop + element.clientHeight + 2;
    const chosen = [...(selected ?? [])];
    if (chosen.length > 0 && !chosen.some(isInView)) element.scrollTop = (chosen[0] - 2) * ROW_PIXELS;
  }, [selected]);

  const choose = (index: number, held?: MouseEvent): void => {
    const from = held?.shiftKey ? anchor.current : index;
    const run = Array.from({ length: Math.abs(index - from) + 1 }, (_, i) => Math.min(index, from) + i);
    const toggles = held?.ctrlKey || held?.metaKey;
    anchor.current = from;
    tool.scope.lock(outline);
    tool.selection.select([groupOf(outline, run)], !toggles ? 'replace' : selected?.has(index) ? 'remove' : 'add');
    const { box, unitsPerPixel } = editor.project.viewport.value;
    const place = vertexAt(outline.map, index);
    if (place && !boxContains(box, place)) camera.goTo({ center: [place[0], place[1]], resolution: unitsPerPixel });
  };
  const spacer = (rowCount: number): VNode | null =>
    rowCount > 0 ? <tr style={{ height: `${rowCount * ROW_PIXELS}px` }} /> : null;
  return (
    <div
      ref={scroller}
      class="vertex-table"
      style={{ maxHeight: `${(VISIBLE_ROWS + 1) * ROW_PIXELS}px` }}
      onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / ROW_PIXELS))}
    >
      <table aria-label="Vertices" aria-rowcount={count + 1}>
        <thead>
          <tr style={{ height: `${ROW_PIXELS}px` }}>
            {['#', ...outline.stored.layout.toLowerCase(), ...(curved ? ['r'] : [])].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {spacer(first)}
          {rows.map((index) => (
            <Row key={index} {...{ tool, outline, index, curved }} choose={(held) => choose(index, held)} />
          ))}
          {spacer(count - first - rows.length)}
        </tbody>
      </table>
    </div>
  );
}
