import type { Dialogs } from '@metes/editor';
import { initialRule, type MergeRule, mergeableFields, survivorOf } from '@metes/edits/merge/merge-features';
import type { Field } from '@metes/model';
import { counted, type Properties, propertyOf, typedText } from '@metes/model';
import { isRefusal, refuse } from '@metes/refusals';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { FormDialog, useCurrent } from '../../kit/form-dialog.tsx';
import { useInView } from '../../kit/use-in-view.ts';
import { shownValue, ValueInput } from '../../kit/value-input.tsx';
import { Button } from '../../ui/button.tsx';
import type { Close } from '../../ui/dialog.tsx';
import { Select } from '../../ui/inputs.tsx';
import { markOf } from '../../workspace/marks.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { type Choice, checkChoice, MOST_LISTED, rowName, rulesFor, textFor } from './merge-choices.ts';
import './merge.css';

type Request = Dialogs['merge']['request'];

/** The features stand side by side, with a row for each field. Rules follow what teammates change meanwhile. */
export function MergeDialog({
  keepsFeatures,
  draft,
  close,
  ...request
}: Request & { close: Close<Properties> }): VNode {
  const workspace = useWorkspace();
  const { layer, features: present } = useCurrent(request.layer, request.features);
  // Rules name the features by their places, so the list must not close up when one of them goes.
  const isWhole = present.length === request.features.length;
  const features = isWhole ? present : request.features;
  const fields = mergeableFields(layer, keepsFeatures);
  const survivor = survivorOf(features);
  const [chosen, setChosen] = useState(survivor);
  const listed = features.slice(0, MOST_LISTED);
  useInView(
    layer,
    features.map(({ geometry }) => geometry),
  );
  useEffect(
    () => workspace.camera.mark(markOf(workspace, layer, features[chosen].geometry, { colour: '#e5484d' })),
    [features[chosen]],
  );

  const choiceOf = (field: Field): Choice => {
    const typed = draft.get(field.name);
    if (!typed) return { rule: initialRule(field, features, keepsFeatures) };
    return typed.rule ? { rule: typed.rule as MergeRule } : { rule: 'manual', text: typed.text };
  };
  const choose = (field: Field, rule: Choice['rule']): void => {
    const text = textFor(choiceOf(field), field, features);
    draft.clear(field.name);
    draft.set(field.name, rule === 'manual' ? { text } : { text: '', rule }, features);
  };
  const type = (field: Field, text: string): void => {
    if (draft.get(field.name)?.rule) draft.clear(field.name);
    draft.set(field.name, { text }, features);
  };
  const chooseAll = (rule: MergeRule): void => {
    for (const field of fields) choose(field, rule);
  };
  const results = new Map(
    fields
      .filter((field) => !(keepsFeatures && choiceOf(field).rule === 'skip'))
      .map((field) => [field.name, checkChoice(choiceOf(field), field, features)]),
  );
  return (
    <FormDialog
      {...{ layer, draft, results, close }}
      title={`Merge ${keepsFeatures ? 'attributes of ' : ''}${counted(features.length, 'feature')}`}
      size="wide"
      action="OK"
      obstacle={isWhole ? null : refuse('changed.merged')}
      deliberate
    >
      <p class="soft">
        {keepsFeatures
          ? 'Each feature gets the values under "Merge". A skipped field stays as it is.'
          : `${rowName(features[survivor], survivor)} stays, with the values under "Merge". A skipped field is left empty.`}
        {features.length > MOST_LISTED && ` Only the first ${MOST_LISTED} features are listed.`}
      </p>
      <div class="merge-table">
        <table class="table" aria-label="Attributes to merge">
          <thead>
            <tr>
              <th scope="col">Merge</th>
              {listed.map((feature, at) => (
                <th key={feature.id} scope="col" class={at === chosen ? 'chosen' : ''}>
                  <label class="checkbox">
                    <input type="radio" name="feature" checked={at === chosen} onChange={() => setChosen(at)} />
                    {rowName(feature, at)}
                  </label>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {fields.map((field) => {
              const choice = choiceOf(field);
              const result = results.get(field.name);
              return (
                <tr key={field.name}>
                  <td class={isRefusal(result) ? 'invalid' : ''}>
                    <div class="merge-field">
                      <strong class="clip">{field.name}</strong>
                      <ValueInput
                        aria-label={`Merged ${field.name}`}
                        field={field}
                        initial={typedText(field, propertyOf(features[survivor].properties, field.name))}
                        text={textFor(choice, field, features)}
                        onText={(text) => type(field, text)}
                      />
                      <Select
                        aria-label={`Source of ${field.name}`}
                        value={choice.rule}
                        choices={rulesFor(field, features, choice)}
                        onValue={(rule) => choose(field, rule)}
                      />
                    </div>
                    {isRefusal(result) && <small role="alert">{result.reason}</small>}
                  </td>
                  {listed.map((feature, at) => (
                    <td key={feature.id} class={at === chosen ? 'chosen' : ''} onPointerDown={() => setChosen(at)}>
                      {shownValue(field, propertyOf(feature.properties, field.name)).slice(0, 120)}
                    </td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      <div class="row wrap">
        <Button onClick={() => chooseAll(`feature:${chosen}`)}>Take attributes from selected feature</Button>
        <Button onClick={() => chooseAll('skip')}>Skip all fields</Button>
      </div>
    </FormDialog>
  );
}
