import type { Command, Editor, Stores } from '@metes/editor';
import { formatClipboard, parseClipboard } from '@metes/edits/clipboard/clipboard-text';
import type { Clipping } from '@metes/edits/clipboard/clipping';
import { pasteFeatures } from '@metes/edits/clipboard/paste';
import { bounds, boxesIntersect } from '@metes/geometry';
import { counted, createTransform, fitsDegrees, type Layer, type Transform, transformBox, WGS84 } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { activeLayer, cannotEdit, cannotEditSelection, NO_LAYER } from '../requirements.ts';

/** What each editor copied last. While the system clipboard still has its text, it is pasted with nothing lost. */
const copied = new WeakMap<Editor, { readonly text: string; readonly clipping: Clipping }>();

async function copy(editor: Editor): Promise<number> {
  const layer = activeLayer(editor);
  const selected = editor.selection.features(layer.id);
  const text = formatClipboard(layer, selected);
  const features = selected.map((original) => ({
    geometry: original.geometry,
    properties: original.properties,
    original,
  }));
  copied.set(editor, { text, clipping: { features, crs: layer.crs, layer: layer.id } });
  await editor.host.writeClipboard(text);
  return selected.length;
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
): { transform: Transform | null } | Refusal {
  const { project } = editor;
  if (!layer.crs || !clipping.crs || clipping.crs === layer.crs) return { transform: null };
  if (clipping.crsImplied && ignoresImpliedCrs(editor, clipping, layer)) return { transform: null };
  const from = [...project.crsDefinitions.value, WGS84].find(({ code }) => code === clipping.crs);
  if (from) return { transform: createTransform(from, project.crs(layer.crs)) };
  return refuse('unknown_crs.clipboard', { crs: clipping.crs });
}

async function paste(editor: Editor): Promise<void> {
  const { host, features, selection } = editor;
  const layer = activeLayer(editor);
  const own = copied.get(editor);
  const text = await host.readClipboard();
  // Systems change the line ends of what they hold.
  const isOwn = own && (text === null || text.replaceAll('\r', '') === own.text.replaceAll('\r', ''));
  const unreadable = refuse('no_clipboard');
  const clipping = isOwn ? own.clipping : text === null ? unreadable : parseClipboard(text, layer);
  let misfits: readonly string[] = [];
  const edit = await editor.edits.apply(() => {
    if (isRefusal(clipping)) return clipping;
    const way = transformFor(editor, clipping, layer);
    if (isRefusal(way)) return way;
    const pasting = pasteFeatures(clipping.features, {
      ...way,
      layer,
      isDuplicate: ({ original }) =>
        clipping.layer === layer.id && Boolean(original && features.get({ layer: layer.id, id: original.id })),
    });
    if (isRefusal(pasting)) return pasting;
    misfits = pasting.misfits;
    return { label: `Paste ${counted(pasting.changes.length, 'feature')}`, changes: pasting.changes };
  });
  if (!edit) return;
  selection.select(
    layer.id,
    edit.changes.filter(({ op }) => op === 'insert').map(({ id }) => id),
  );
  if (misfits.length > 0)
    host.notify(
      `Some pasted values do not fit ${misfits.map((name) => `"${name}"`).join(', ')}, and were left out.`,
      'warning',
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
    blocked({ project, selection }) {
      const layer = project.activeLayerId.value;
      return layer ? (selection.ids(layer).length > 0 ? null : 'Select a feature first.') : NO_LAYER;
    },
    run: async (editor) => editor.host.notify(`Copied ${counted(await copy(editor), 'feature')}.`, 'info'),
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
