import type { Field, Layer, LayerStyle } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { withOpacity } from '../../ui/colours.ts';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Labelled, Select } from '../../ui/inputs.tsx';
import { kindOfLayer, styleOf } from '../../workspace/default-style.ts';
import { patchLayer } from '../../workspace/layer-changes.ts';
import { showStyle } from '../../workspace/own-styles.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { ClassEditor } from './class-editor.tsx';
import { SymbolInputs } from './symbol-inputs.tsx';

const CLASS_OUTLINE = '#2b343a';
const TYPES = [
  { value: 'single', label: 'Single symbol' },
  { value: 'categorized', label: 'Categorized' },
  { value: 'graduated', label: 'Graduated' },
] as const;

/** The map shows each change at once, to this user alone until it is applied. */
export function StyleDialog({ layer, close }: { layer: Layer; close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const [style, setStyle] = useState(styleOf(layer));
  const change = (part: Partial<LayerStyle>): void =>
    setStyle((old) => styleOf({ ...layer, style: { ...old, ...part } }));
  const kind = kindOfLayer(layer);
  useEffect(() => showStyle(workspace, layer.id, style), [style]);
  useEffect(() => () => showStyle(workspace, layer.id, null), []);

  const retype = (type: LayerStyle['type']): void => {
    // The outline that a layer starts with is in the colour of its fill, and would be lost among the classes.
    const isUnchosen = kind === 'polygon' && style.symbol.stroke === styleOf({ ...layer, style: null }).symbol.stroke;
    const symbol = type !== 'single' && isUnchosen ? { ...style.symbol, stroke: CLASS_OUTLINE } : style.symbol;
    change({ type, symbol, field: undefined, classes: undefined });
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
    await patchLayer(workspace, layer.id, { style });
    close(null);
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
