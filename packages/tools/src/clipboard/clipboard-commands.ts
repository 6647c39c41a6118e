import type { Command, Editor, Stores } from '@metes/editor';
import { formatClipboard, parseClipboard } from '@metes/edits/clipboard/clipboard-text';
import type { Clipping } from '@metes/edits/clipboard/clipping';
import type { Delimiter } from '@metes/edits/clipboard/delimited-text';
import type { Pasting } from '@metes/edits/clipboard/paste';
import { pasteFeatures } from '@metes/edits/clipboard/paste';
import { bounds, boxesIntersect } from '@metes/geometry';
import {
  conversionDoubt,
  conversionRefusal,
  counted,
  createTransform,
  fitsDegrees,
  fromGeography,
  type Layer,
  type Transform,
  transformBox,
  WGS84,
} from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { activeLayer, cannotEdit, cannotEditSelection, lacksSelection } from '../requirements.ts';
import type { CopyNote } from './copy-note.ts';
import { copyNoteFor, keepCopyNote } from './copy-note.ts';

/** What each editor copied last. While the system clipboard still has its text, it is pasted with nothing lost. */
const copied = new WeakMap<Editor, { readonly text: string; readonly clipping: Clipping }>();

async function copy(editor: Editor, delimiter?: Delimiter): Promise<number> {
  const { project, selection, host } = editor;
  const layer = activeLayer(editor);
  const selected = selection.features(layer.id);
  const text = formatClipboard(layer, selected, delimiter);
  const features = selected.map((original) => ({
    geometry: original.geometry,
    properties: original.properties,
    original,
    source: { layer: layer.id, id: original.id },
  }));
  copied.set(editor, { text, clipping: { features, crs: layer.crs, layer: layer.id, fields: layer.fields } });
  const crs = layer.crs === null ? null : { ...project.crs(layer.crs), gridData: undefined };
  const ids = selected.map(({ id }) => id);
  keepCopyNote(editor, text, { crs, project: project.access.value.project, layer: layer.id, ids });
  await host.writeClipboard(text);
  return selected.length;
}

/** What was copied in this browser is known again by its text. */
function readText({ project }: Stores<'project'>, text: string, layer: Layer, note?: CopyNote): Clipping | Refusal {
  const clipping = parseClipboard(text, layer);
  if (!note || isRefusal(clipping)) return clipping;
  const isFromHere = note.project === project.access.value.project && note.ids.length === clipping.features.length;
  const features = clipping.features.map((feature, at) =>
    isFromHere ? { ...feature, source: { layer: note.layer, id: note.ids[at] } } : feature,
  );
  return { ...clipping, features, crs: note.crs?.code ?? null };
}

async function cut(editor: Editor): Promise<void> {
  const layer = activeLayer(editor).id;
  const changes = editor.selection.features(layer).map(({ id }) => ({ op: 'delete' as const, layer, id }));
  await copy(editor);
  await editor.edits.apply(() => ({ label: `Cut ${counted(changes.length, 'feature')}`, changes }));
}

/** GeoJSON should be in degrees, but is often in the layer's CRS: so it is if it cannot be degrees, or only so is in view. */
function ignoresImpliedCrs({ project }: Stores<'project'>, { features }: Clipping, layer: Layer): boolean {
  const boxes = features.map(({ geometry }) => geometry && bounds(geometry)).filter((box) => box !== null);
  if (!boxes.every(fitsDegrees)) return true;
  const inView = (toMap: Transform): boolean => {
    const onMap = boxes[0] && transformBox(boxes[0], toMap);
    return Boolean(onMap && boxesIntersect(onMap, project.viewport.value.box));
  };
  return inView(project.toMap(layer)) && !inView(createTransform(WGS84, project.crs(project.mapCrs.value)));
}

function transformFor(
  editor: Stores<'project'>,
  clipping: Clipping,
  layer: Layer,
  note?: CopyNote,
): { transform: Transform | null; doubt?: Refusal | null } | Refusal {
  const { project } = editor;
  if (!layer.crs || !clipping.crs || clipping.crs === layer.crs) return { transform: null };
  if (clipping.crsImplied && ignoresImpliedCrs(editor, clipping, layer)) return { transform: null };
  const from = [...project.crsDefinitions.value, WGS84, note?.crs].find((each) => each?.code === clipping.crs);
  if (!from) return refuse('unknown_crs.clipboard', { crs: clipping.crs });
  const to = project.crs(layer.crs);
  const places = clipping.features.flatMap(
    ({ geometry }) => geometry?.parts.map(({ paths }) => paths[0].points[0]) ?? [],
  );
  return (
    conversionRefusal(from, to) ?? { transform: createTransform(from, to), doubt: conversionDoubt(from, to, places) }
  );
}

/** The edges of a `geography` take the short way round, which another column has to be told by a cut. */
function onPlainGround({ project }: Stores<'project'>, clipping: Clipping, layer: Layer): Clipping {
  const source = project.layer(clipping.layer ?? clipping.features[0]?.source?.layer ?? null);
  if (!source?.geography || layer.geography) return clipping;
  const features = clipping.features.map((each) => ({
    ...each,
    geometry: each.geometry && fromGeography(each.geometry),
  }));
  return { ...clipping, features };
}

async function paste(editor: Editor): Promise<void> {
  const { host, features, selection } = editor;
  const layer = activeLayer(editor);
  const own = copied.get(editor);
  const text = await host.readClipboard();
  // Systems change the line ends of what they hold.
  const isOwn = own && (text === null || text.replaceAll('\r', '') === own.text.replaceAll('\r', ''));
  const unreadable = refuse('no_clipboard');
  const note = text === null ? undefined : copyNoteFor(editor, text);
  const clipping = isOwn ? own.clipping : text === null ? unreadable : readText(editor, text, layer, note);
  if (!isRefusal(clipping) && clipping.crs && layer.crs && clipping.crs !== layer.crs)
    await host.ensureCrs?.(clipping.crs);
  const way = isRefusal(clipping) ? clipping : transformFor(editor, clipping, layer, note);
  if (!isRefusal(way) && way.doubt) {
    const question = { title: 'Is that close enough?', message: way.doubt.reason, action: 'Paste anyway' };
    if (!(await host.ask('confirm', question))) return;
  }
  let left: Pick<Pasting, 'misfits' | 'strays'> = { misfits: [], strays: [] };
  const edit = await editor.edits.apply(() => {
    if (isRefusal(clipping)) return clipping;
    if (isRefusal(way)) return way;
    const { changes, passedOver, ...values } = pasteFeatures(onPlainGround(editor, clipping, layer), {
      transform: way.transform,
      layer,
      isDuplicate: ({ original }) =>
        clipping.layer === layer.id && Boolean(original && features.get({ layer: layer.id, id: original.id })),
    });
    left = values;
    const labelFor = (count: number): string => `Paste ${counted(count, 'feature')}`;
    return { label: labelFor(changes.length), labelFor, changes, passedOver, isUnseen: true };
  });
  if (!edit?.changes.length) return;
  selection.select(
    layer.id,
    edit.changes.filter(({ op }) => op === 'insert').map(({ id }) => id),
  );
  if (left.strays.length > 0) {
    host.notify(`"${layer.name}" has no field for ${quotedList(left.strays)}, so those values were left out.`, 'info');
  }
  if (left.misfits.length > 0) {
    host.notify(`Some pasted values do not fit ${quotedList(left.misfits)}, and were left out.`, 'warning');
  }
}

function quotedList(names: readonly string[]): string {
  const more = names.length > 8 ? ` and ${names.length - 8} more` : '';
  return (
    names
      .slice(0, 8)
      .map((name) => `"${name}"`)
      .join(', ') + more
  );
}

export const CLIPBOARD_COMMANDS: readonly Command[] = [
  {
    id: 'cut-features',
    name: 'Cut features',
    icon: 'scissors',
    keys: ['Ctrl+X'],
    destroys: true,
    group: 'features',
    blocked: (editor) => cannotEditSelection(editor, 'delete'),
    run: cut,
  },
  {
    id: 'copy-features',
    name: 'Copy features',
    icon: 'copy',
    keys: ['Ctrl+C'],
    group: 'features',
    blocked: lacksSelection,
    run: async (editor) => editor.host.notify(`Copied ${counted(await copy(editor), 'feature')}.`, 'info'),
  },
  {
    id: 'copy-features-tabs',
    name: 'Copy features for QGIS or a spreadsheet',
    icon: 'copy',
    blocked: lacksSelection,
    run: async (editor) => editor.host.notify(`Copied ${counted(await copy(editor, '\t'), 'feature')}.`, 'info'),
  },
  {
    id: 'paste-features',
    name: 'Paste features',
    icon: 'clipboard-paste',
    keys: ['Ctrl+V'],
    group: 'features',
    blocked: (editor) => cannotEdit(editor, 'insert'),
    run: paste,
  },
];
