import type { Stores } from '@metes/editor';
import type { Box } from '@metes/geometry';
import { bounds, boxesIntersect } from '@metes/geometry';
import type { Feature, Field, Filter, Layer, SortKey } from '@metes/model';
import { featureOrder, fieldsWithKey, transformBox } from '@metes/model';
import type { Signal } from '@preact/signals';
import { signal } from '@preact/signals';
import type { FilterDraft } from '../../kit/filter-editor.tsx';
import { blankFilter, readFilter } from '../../kit/filter-editor.tsx';
import type { Workspace } from '../../workspace/workspace.ts';
import { perWorkspace } from '../../workspace/workspace.ts';
import { selectFound, withUnsaved } from './matching.ts';

export type Scope = 'all' | 'selected' | 'edited' | 'visible';

/** How the user has narrowed and ordered the table of one layer. It lasts while the project is open. */
interface TableView {
  readonly scope: Signal<Scope>;
  readonly search: Signal<string>;
  /** Null until the user has touched it. */
  readonly conditions: Signal<FilterDraft | null>;
  readonly sort: Signal<SortKey>;
}

const views = perWorkspace(() => new Map<string, TableView>());

export function tableView(workspace: Workspace, layer: string): TableView {
  const view = views(workspace).get(layer) ?? {
    scope: signal<Scope>('all'),
    search: signal(''),
    conditions: signal(null),
    sort: signal({ field: null }),
  };
  views(workspace).set(layer, view);
  return view;
}

/** The key comes first, under its own name. */
export function columnsOf(layer: Layer): Field[] {
  const fields = fieldsWithKey(layer);
  return [
    ...fields.filter(({ name }) => name === layer.keyName),
    ...fields.filter(({ name }) => name !== layer.keyName),
  ];
}

function scopeFilter({ selection, features }: Stores<'features' | 'selection'>, layer: string, scope: Scope): Filter[] {
  if (scope === 'selected') return [{ ids: selection.ids(layer) }];
  const drafts = scope === 'edited' && features.session().drafts(layer);
  return drafts ? [{ ids: drafts.map(({ id }) => id) }] : [];
}

export interface Shown {
  /** For the stored rows. */
  readonly query: { readonly filter: Filter; readonly bbox?: Box; readonly sort: SortKey[] };
  /** The new features, in order. */
  readonly added: readonly Feature[];
  /** Why the filter cannot be read. No row passes it then. */
  readonly problem?: string;
}

/** Which rows the table of a layer shows. It follows the signals that it reads. */
export function shownRows(workspace: Workspace, layer: Layer): Shown {
  const { editor } = workspace;
  const { scope, search, conditions, sort } = tableView(workspace, layer.id);
  const { filter: typed, problem } = readFilter(layer, conditions.value ?? blankFilter(layer));
  const and = [
    ...scopeFilter(editor, layer.id, scope.value),
    problem ? { ids: [] } : (typed ?? []),
    { search: search.value.trim() },
  ].flat();
  const box =
    scope.value === 'visible' ? transformBox(editor.project.viewport.value.box, editor.project.fromMap(layer)) : null;
  const { filter, added } = withUnsaved(editor, layer, { and });
  const isInBox = ({ geometry }: Feature): boolean => {
    const own = geometry && bounds(geometry);
    return !box || (own !== null && boxesIntersect(box, own));
  };
  const fields = fieldsWithKey(layer);
  const order = [
    fields.some(({ name }) => name === sort.value.field)
      ? { ...sort.value, natural: true }
      : { ...sort.value, field: null },
  ];
  return {
    query: { filter, bbox: box ?? undefined, sort: order },
    added: added.filter(isInBox).sort(featureOrder(order, fields)),
    problem,
  };
}

/** Selects the rows that the table shows, scrolled into view or not. */
export function selectShown(workspace: Workspace, layer: Layer): Promise<number> {
  const { query, added } = shownRows(workspace, layer);
  return selectFound(workspace, layer, { filter: query.filter, bbox: query.bbox, added }, 'replace');
}
