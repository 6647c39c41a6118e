import type { Field, Layer, LayerStyle } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { withOpacity } from '../../ui/colours.ts';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Labelled, Select } from '../../ui/inputs.tsx';
import { kindOfLayer, styleOf } from '../../workspace/default-style.ts';
import { patchLayer } from '../../workspace/layer-changes.ts';
import { showStyle } from '../../workspace/own-styles.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { ClassEditor } from './class-editor.tsx';
import { SymbolInputs } from './symbol-inputs.tsx';
import { useStyleDraft } from './use-style-draft.ts';

const CLASS_OUTLINE = '#2b343a';
const TYPES = [
  { value: 'single', label: 'Single symbol' },
  { value: 'categorized', label: 'Categorized' },
  { value: 'graduated', label: 'Graduated' },
] as const;

/** The map shows each change at once, to this user alone until it is applied. */
export function StyleDialog({ layer: opened, close }: { layer: Layer; close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const layer = workspace.info.value.layers.find(({ id }) => id === opened.id) ?? opened;
  const [draft, change] = useStyleDraft(layer);
  const style = styleOf({ ...layer, style: draft.style });
  const kind = kindOfLayer(layer);
  /** A look at another type must not cost the classes of this one. */
  const byType = useRef(new Map<string, Partial<LayerStyle>>()).current;
  useEffect(() => showStyle(workspace, layer.id, style), [JSON.stringify([style, layer.style])]);
  useEffect(() => () => showStyle(workspace, layer.id, null), []);

  const retype = (type: LayerStyle['type']): void => {
    // The outline that a layer starts with is in the colour of its fill, and would be lost among the classes.
    const isUnchosen = kind === 'polygon' && style.symbol.stroke === styleOf({ ...layer, style: null }).symbol.stroke;
    const symbol = type !== 'single' && isUnchosen ? { ...style.symbol, stroke: CLASS_OUTLINE } : style.symbol;
    byType.set(style.type, { field: style.field, classes: style.classes, grading: style.grading });
    const kept = layer.fields.some(({ name }) => name === byType.get(type)?.field) ? byType.get(type) : {};
    change({ type, symbol, field: undefined, classes: undefined, grading: undefined, ...kept });
  };
  const setOpacity = (percent: number): void => {
    const fade = <T extends { fill?: string }>(symbol: T): T =>
      symbol.fill ? { ...symbol, fill: withOpacity(symbol.fill, percent / 100) } : symbol;
    change({
      symbol: fade(style.symbol),
      classes: style.classes?.map((each) => ({ ...each, symbol: fade(each.symbol) })),
    });
  };
  const fieldChoice = (
    key: 'labelField' | 'rotationField' | 'offsetField',
    label: string,
    ...types: Field['type'][]
  ): VNode => {
    const names = layer.fields
      .filter(({ type, unique }) => types.length === 0 || (types.includes(type) && !unique))
      .map(({ name }) => name);
    return (
      <Labelled label={label}>
        <Select
          value={style[key] ?? ''}
          choices={[{ value: '', label: 'None' }, ...names]}
          onValue={(name) => change({ [key]: name || undefined })}
        />
      </Labelled>
    );
  };
  const apply = async (): Promise<void> => {
    if (style.type !== 'single' && !style.classes?.length) throw new Error('Choose a field to make the classes from.');
    if (await patchLayer(workspace, draft.base, { style: draft.style })) close(null);
  };
  return (
    <Dialog title={`Style of ${layer.name}`} size="medium" aside action="Apply" close={close} onSubmit={apply}>
      <div class="columns">
        <Labelled label="Type">
          <Select value={style.type} choices={TYPES} onValue={retype} />
        </Labelled>
        {fieldChoice('labelField', 'Labels')}
        {(kind ?? 'point') === 'point' && fieldChoice('rotationField', 'Rotation', 'integer', 'real')}
        {(kind ?? 'point') === 'point' && fieldChoice('offsetField', 'Offset', 'text')}
      </div>
      <SymbolInputs
        kind={kind}
        symbol={style.symbol}
        usualFill={style.classes?.[0]?.symbol.fill ?? style.symbol.fill}
        onChange={(part) => change({ symbol: { ...style.symbol, ...part } })}
        onOpacity={setOpacity}
      />
      {style.type !== 'single' && <ClassEditor key={style.type} layer={layer} style={style} onChange={change} />}
    </Dialog>
  );
}
