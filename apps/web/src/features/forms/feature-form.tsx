import type { Dialogs } from '@metes/editor';
import { type Field, type Properties, propertyOf } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { readText, textOf, ValueInput } from '../../kit/value-input.tsx';
import { type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { Labelled } from '../../ui/inputs.tsx';
import { featureName } from '../../workspace/feature-name.ts';

type Request = Dialogs['featureForm']['request'];

export function FieldLabel({ field }: { field: Field }): VNode {
  return <span class={field.required ? 'required' : ''}>{field.name}</span>;
}

function FeatureForm({ layer, id, properties, close }: Request & { close: Close<Properties> }): VNode {
  const typed = useSignal<ReadonlyMap<string, string>>(new Map());
  const checking = useSignal(false);
  const initial = (field: Field): string => textOf(field, propertyOf(properties, field.name));
  // A value that was not touched keeps its exact form, such as the microseconds of a time.
  const read = (field: Field): ReturnType<typeof readText> => {
    const text = typed.value.get(field.name) ?? initial(field);
    const value = propertyOf(properties, field.name);
    const settled = value !== null || id !== null || field.generatedDefault || field.readOnly;
    return text === initial(field) && settled ? { value } : readText(field, text);
  };
  const submit = (): void => {
    const values = layer.fields.flatMap((field) => {
      const result = read(field);
      return isRefusal(result) ? [] : [[field.name, result.value]];
    });
    checking.value = true;
    if (values.length === layer.fields.length) close(Object.fromEntries(values));
    else
      requestAnimationFrame(() => document.querySelector<HTMLElement>('dialog .invalid label > :last-child')?.focus());
  };
  const title =
    id === null ? `New feature in ${layer.name}` : `${layer.name}: ${featureName(layer, { id, properties })}`;
  return (
    <Dialog title={title} action="OK" close={close} onSubmit={submit}>
      {layer.fields.length === 0 && <p class="soft">This layer has no fields.</p>}
      {layer.fields.map((field) => {
        const result = read(field);
        const judged = checking.value || typed.value.has(field.name);
        const onText = (text: string): void => {
          typed.value = new Map(typed.value).set(field.name, text);
        };
        return (
          <Labelled
            key={field.name}
            label={<FieldLabel field={field} />}
            problem={judged && isRefusal(result) ? result.reason : null}
          >
            <ValueInput
              field={field}
              text={typed.value.get(field.name) ?? initial(field)}
              initial={initial(field)}
              onText={onText}
            />
          </Labelled>
        );
      })}
    </Dialog>
  );
}

export function askForAttributes(request: Request): Promise<Properties | null> {
  return openDialog((close) => <FeatureForm {...request} close={close} />);
}
