import type { Dialogs } from '@metes/editor';
import type { Checked } from '@metes/model';
import { isAsShown, type Properties, propertyOf, readTyped, typedText } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal, refuse } from '@metes/refusals';
import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { FormDialog, useCurrent, useShownShape } from '../../kit/form-dialog.tsx';
import { useInView } from '../../kit/use-in-view.ts';
import { ValueInput } from '../../kit/value-input.tsx';
import { type Close, openDialog } from '../../ui/dialog.tsx';
import { Labelled } from '../../ui/inputs.tsx';
import { featureName } from '../../workspace/feature-name.ts';
import { changedMeanwhile, FieldLabel, isSpelledOut } from './field-notes.tsx';

type Request = Dialogs['featureForm']['request'];

function FeatureForm({ id, geometry, draft, close, ...request }: Request & { close: Close<Properties> }): VNode {
  const { layer, features } = useCurrent(request.layer, id === null ? [] : [{ id }]);
  const { properties } = features[0] ?? request;
  const judging = useSignal(false);
  const [focused, setFocused] = useState<string | null>(null);
  useInView(layer, [geometry]);
  useShownShape(layer, id === null ? geometry : null);

  const results = new Map<string, Checked | Refusal>();
  for (const field of layer.fields) {
    const typed = draft.get(field.name);
    const was = typed?.seen.length ? typed.seen[0][1] : propertyOf(properties, field.name);
    const isFilledIn = was !== null || field.generatedDefault || field.readOnly;
    // A value that was not touched keeps its exact form, and a stored one is not written at all.
    if (typed && !isAsShown(field, was, typed.text)) results.set(field.name, readTyped(field, typed.text, was));
    else if (id === null) results.set(field.name, isFilledIn ? { value: was } : readTyped(field, ''));
  }
  const title =
    id === null ? `New feature in ${layer.name}` : `${layer.name}: ${featureName(layer, { id, properties })}`;
  const obstacle = id !== null && features.length === 0 ? refuse('gone.feature', { id }) : null;
  const judge = (): void => {
    judging.value = true;
  };
  return (
    <FormDialog {...{ title, layer, draft, results, obstacle, close }} action="OK" onJudge={judge}>
      {layer.fields.length === 0 && <p class="soft">This layer has no fields.</p>}
      {layer.fields.map((field) => {
        const result = results.get(field.name);
        const typed = draft.get(field.name);
        const shown = typedText(field, propertyOf(properties, field.name));
        const judged = judging.value || (typed && !(focused === field.name && isSpelledOut(field)));
        const onText = (text: string): void => {
          setFocused(field.name);
          draft.set(field.name, { text }, features);
        };
        return (
          <Labelled
            key={field.name}
            label={<FieldLabel field={field} />}
            note={typed && changedMeanwhile(field, typed.seen, features)}
            problem={judged && isRefusal(result) ? result.reason : null}
          >
            <ValueInput
              field={field}
              text={typed?.text ?? shown}
              initial={shown}
              onText={onText}
              onDone={() => setFocused(null)}
            />
          </Labelled>
        );
      })}
    </FormDialog>
  );
}

export function askForAttributes(request: Request): Promise<Properties | null> {
  return openDialog((close) => <FeatureForm {...request} close={close} />);
}
