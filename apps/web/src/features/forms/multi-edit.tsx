import type { Dialogs } from '@metes/editor';
import { counted, equalValues, type Field, type Properties, propertyOf } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { readText, textOf, ValueInput } from '../../kit/value-input.tsx';
import { type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { Checkbox, Labelled } from '../../ui/inputs.tsx';
import { FieldLabel } from './feature-form.tsx';

type Request = Dialogs['multiEdit']['request'];

function MultiEdit({ layer, features, close }: Request & { close: Close<Properties> }): VNode {
  const typed = useSignal<ReadonlyMap<Field, string>>(new Map());
  const set = (field: Field, text: string | null): void => {
    const others = [...typed.value].filter(([each]) => each !== field);
    typed.value = new Map(text === null ? others : [...others, [field, text]]);
  };
  const submit = (): void => {
    const values = [...typed.value].flatMap(([field, text]) => {
      const result = readText(field, text);
      return isRefusal(result) ? [] : [[field.name, result.value]];
    });
    if (values.length === typed.value.size) close(Object.fromEntries(values));
  };
  return (
    <Dialog
      title={`Edit ${counted(features.length, 'feature')} of ${layer.name}`}
      action="Apply"
      close={close}
      onSubmit={submit}
    >
      <p class="soft">Only the ticked fields change.</p>
      {layer.fields.map((field) => {
        const first = propertyOf(features[0].properties, field.name);
        const mixed = features.some(({ properties }) => !equalValues(propertyOf(properties, field.name), first));
        const locked = field.readOnly || (field.unique && features.length > 1);
        const initial = mixed ? '' : textOf(field, first);
        const text = typed.value.get(field);
        const result = text === undefined ? null : readText(field, text);
        const note =
          field.unique && locked
            ? 'Each feature needs its own value.'
            : mixed && text === undefined && 'The features differ here.';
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
    </Dialog>
  );
}

export function askForSharedValues(request: Request): Promise<Properties | null> {
  return openDialog((close) => <MultiEdit {...request} close={close} />);
}
