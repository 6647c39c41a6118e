import type { Dialogs } from '@metes/editor';
import type { Value } from '@metes/model';
import { counted, equalValues, type Field, type Properties, propertyOf, readTyped, typedText } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { FormDialog, useCurrent } from '../../kit/form-dialog.tsx';
import { useInView } from '../../kit/use-in-view.ts';
import { ValueInput } from '../../kit/value-input.tsx';
import { type Close, openDialog } from '../../ui/dialog.tsx';
import { Checkbox, Labelled } from '../../ui/inputs.tsx';
import { changedMeanwhile, FieldLabel, isSpelledOut } from './field-notes.tsx';

type Request = Dialogs['multiEdit']['request'];

function MultiEdit({ draft, close, ...request }: Request & { close: Close<Properties> }): VNode {
  const { layer, features } = useCurrent(request.layer, request.features);
  const [focused, setFocused] = useState<string | null>(null);
  useInView(
    layer,
    features.map(({ geometry }) => geometry),
  );
  const shared = (field: Field): { mixed: boolean; first: Value } => {
    const first = propertyOf(features[0]?.properties ?? {}, field.name);
    return { first, mixed: features.some(({ properties }) => !equalValues(propertyOf(properties, field.name), first)) };
  };
  const set = (field: Field, text: string | null): void => {
    setFocused(field.name);
    if (text === null) draft.clear(field.name);
    else draft.set(field.name, { text }, features);
  };
  const results = new Map(
    layer.fields.flatMap((field) => {
      const typed = draft.get(field.name);
      return typed
        ? [[field.name, readTyped(field, typed.text, shared(field).mixed ? null : shared(field).first)] as const]
        : [];
    }),
  );
  return (
    <FormDialog
      {...{ layer, draft, results, close }}
      title={`Edit ${counted(features.length, 'feature')} of ${layer.name}`}
      action="Apply"
      onJudge={() => setFocused(null)}
    >
      <p class="soft">Only the ticked fields change.</p>
      {layer.fields.map((field) => {
        const { first, mixed } = shared(field);
        const locked = field.readOnly || (field.unique && features.length > 1);
        const initial = mixed ? '' : typedText(field, first);
        const { text, seen = [] } = draft.get(field.name) ?? {};
        const result = focused === field.name && isSpelledOut(field) ? null : results.get(field.name);
        const note =
          field.unique && locked
            ? 'Each feature needs its own value.'
            : (changedMeanwhile(field, seen, features) ??
              (mixed && !text && (text === '' ? 'This empties it in all of them.' : 'The features differ here.')));
        return (
          <div key={field.name} class="ticked-field">
            <Labelled
              label={<FieldLabel field={field} />}
              note={note}
              problem={isRefusal(result) ? result.reason : null}
            >
              <ValueInput
                field={field}
                disabled={locked}
                text={text ?? initial}
                initial={initial}
                onText={(now) => set(field, now)}
                onDone={() => setFocused(null)}
              />
            </Labelled>
            <Checkbox
              label={`Change ${field.name}`}
              hideLabel
              disabled={locked}
              checked={text !== undefined}
              onValue={(on) => set(field, on ? initial : null)}
            />
          </div>
        );
      })}
    </FormDialog>
  );
}

export function askForSharedValues(request: Request): Promise<Properties | null> {
  return openDialog((close) => <MultiEdit {...request} close={close} />);
}
