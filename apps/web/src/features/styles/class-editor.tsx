import type { Grading, Layer, LayerStyle, StyleClass } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Checkbox, Labelled, NumberInput, Select, TextInput } from '../../ui/inputs.tsx';
import { Note } from '../../ui/states.tsx';
import { useAction } from '../../ui/use-async.ts';
import { classLabel } from '../../workspace/class-label.ts';
import { kindOfLayer } from '../../workspace/default-style.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { categories, colourKey, grades, gradingOf, RAMPS, rangesOf } from './classify.ts';
import { ColourInput } from './symbol-inputs.tsx';

const METHODS = [
  { value: 'quantile', label: 'Equal count' },
  { value: 'even', label: 'Equal interval' },
] as const;

interface ClassEditorProps {
  readonly layer: Layer;
  readonly style: LayerStyle;
  onChange(part: Partial<LayerStyle>): void;
}

export function ClassEditor({ layer, style, onChange }: ClassEditorProps): VNode {
  const { id } = useWorkspace();
  const [more, setMore] = useState(false);
  const { busy, problem, run } = useAction();
  const kind = kindOfLayer(layer);
  const graduated = style.type === 'graduated';
  const classes = style.classes ?? [];
  const options = gradingOf(style, kind);
  // Values take a moment to arrive, in which the user may go on.
  const latest = useRef(style);
  latest.current = style;
  const fields = layer.fields
    .filter(({ type }) => (graduated ? type === 'integer' || type === 'real' : type !== 'json'))
    .map(({ name }) => name);

  const request = useRef<AbortController | null>(null);
  useEffect(() => () => request.current?.abort(), []);
  const classify = (field: string, part: Partial<Grading> = {}): Promise<void> =>
    run(async () => {
      const grading = graduated ? { ...options, ...part } : undefined;
      if (!field) return onChange({ grading });
      request.current?.abort();
      request.current = new AbortController();
      const { signal } = request.current;
      const found = await api('GET /api/projects/:project/layers/:layer/fields/:field/values', {
        project: id,
        layer: layer.id,
        field,
      });
      if (signal.aborted) return;
      if (found.values.length === 0 || (graduated && !found.quantiles))
        throw new Error(`"${field}" has no saved values to classify.`);
      setMore(!graduated && found.more);
      const old = latest.current.field === field ? latest.current : { ...latest.current, classes: undefined };
      const made = grading
        ? grades(rangesOf(found.quantiles ?? [], grading), grading.ramp, old, kind)
        : categories(found, old, kind);
      onChange({ field, grading, classes: made });
    });
  const recolour = (ramp: string): void =>
    onChange({ grading: { ...options, ramp }, classes: style.classes && grades(classes, ramp, style, kind) });
  const field = style.field ?? '';
  return (
    <>
      <div class="form-line">
        <Labelled label="By field">
          <Select
            value={field}
            choices={[...(field ? [] : [{ value: '', label: 'Choose…' }]), ...fields]}
            onValue={classify}
          />
        </Labelled>
        {graduated && (
          <>
            <Labelled label="Classes">
              <NumberInput
                min={2}
                max={20}
                value={options.count}
                onValue={(count) => classify(field, { count: Math.round(count) })}
              />
            </Labelled>
            <Labelled label="Method">
              <Select value={options.method} choices={METHODS} onValue={(method) => classify(field, { method })} />
            </Labelled>
            <Labelled label="Colours">
              <Select value={options.ramp} choices={Object.keys(RAMPS)} onValue={recolour} />
            </Labelled>
          </>
        )}
        <Button busy={busy} disabled={!field} onClick={() => classify(field)}>
          Classify
        </Button>
      </div>
      <Note>{problem}</Note>
      <Note tone="info">
        {more && 'Only the most common values get a class. The others are drawn with the symbol above.'}
      </Note>
      <ul class="class-list entries stack">
        {classes.map((each, at) => {
          const change = (part: Partial<StyleClass>): void =>
            onChange({ classes: classes.with(at, { ...each, ...part }) });
          const name = classLabel({ ...each, label: undefined }, layer, style.field);
          const key = colourKey(kind);
          return (
            <li key={at} class="row">
              <Checkbox
                label={`Show ${name}`}
                hideLabel
                checked={!each.hidden}
                onValue={(shown) => change({ hidden: !shown })}
              />
              <ColourInput
                label={`Colour of ${name}`}
                colour={each.symbol[key] ?? style.symbol[key] ?? '#000000'}
                onColour={(colour) => change({ symbol: { ...each.symbol, [key]: colour } })}
              />
              {graduated ? (
                (['min', 'max'] as const).map((end) => (
                  <NumberInput
                    key={end}
                    aria-label={`${end} of class ${at + 1}`}
                    value={each[end] ?? null}
                    onValue={(value) => change({ [end]: value })}
                    onClear={() => change({ [end]: undefined })}
                  />
                ))
              ) : (
                <span class="grow clip">{name}</span>
              )}
              <TextInput
                class="grow"
                aria-label={`Legend of ${name}`}
                placeholder={name}
                value={each.label ?? ''}
                onValue={(label) => change({ label: label || undefined })}
              />
              <IconButton
                icon="x"
                label={`Remove ${name}`}
                small
                onClick={() => onChange({ classes: classes.toSpliced(at, 1) })}
              />
            </li>
          );
        })}
      </ul>
    </>
  );
}
