import type { Dialogs } from '@metes/editor';
import { initialRule, type MergeRule, mergeableFields, survivorOf } from '@metes/edits/merge/merge-features';
import { counted, type Properties, propertyOf } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { shownValue, ValueInput } from '../../kit/value-input.tsx';
import { Button } from '../../ui/button.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Select } from '../../ui/inputs.tsx';
import { markOf } from '../../workspace/marks.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { type Choice, checkChoice, MOST_LISTED, rowName, rulesFor, textFor } from './merge-choices.ts';
import './merge.css';

type Request = Dialogs['merge']['request'];

export function MergeDialog({ layer, features, keepsFeatures, close }: Request & { close: Close<Properties> }): VNode {
  const workspace = useWorkspace();
  const fields = mergeableFields(layer, keepsFeatures);
  const [choices, setChoices] = useState(() => fields.map((field): Choice => ({ rule: initialRule(field, features) })));
  const survivor = useMemo(() => survivorOf(features), [features]);
  const [row, setRow] = useState(survivor);
  const choose = (at: number, choice: Choice): void => setChoices((old) => old.with(at, choice));
  const chooseAll = (rule: MergeRule): void => setChoices(fields.map(() => ({ rule })));
  const isLeftAlone = (at: number): boolean => keepsFeatures && choices[at].rule === 'skip';
  const results = fields.map((field, at) => (isLeftAlone(at) ? null : checkChoice(choices[at], field, features)));
  useEffect(
    () => workspace.camera.mark(markOf(workspace, layer, features[row].geometry, { colour: '#e5484d' })),
    [row],
  );

  const submit = (): void =>
    close(
      Object.fromEntries(
        results.flatMap((result, at) => (result && !isRefusal(result) ? [[fields[at].name, result.value]] : [])),
      ),
    );
  const setRule = (at: number, rule: Choice['rule']): void =>
    choose(at, rule === 'manual' ? { rule, text: textFor(choices[at], fields[at], features) } : { rule });
  const buttons = (
    <>
      <Button onClick={() => chooseAll(`feature:${row}`)}>Take attributes from selected feature</Button>
      <Button onClick={() => chooseAll('skip')}>Skip all fields</Button>
    </>
  );
  return (
    <Dialog
      title={`Merge ${keepsFeatures ? 'attributes of ' : ''}${counted(features.length, 'feature')}`}
      size="wide"
      aside
      action="OK"
      disabled={results.some(isRefusal)}
      extra={buttons}
      close={close}
      onSubmit={submit}
    >
      <p class="soft">
        {keepsFeatures
          ? 'Each feature gets the values of the last row. A skipped field stays as it is.'
          : `${rowName(features[survivor], survivor)} stays, with the values of the last row. A skipped field is left empty.`}
        {features.length > MOST_LISTED && ` Only the first ${MOST_LISTED} features are listed.`}
      </p>
      <div class="merge-table">
        <table class="table" aria-label="Attributes to merge">
          <thead>
            <tr>
              <th>Feature</th>
              {fields.map((field, at) => (
                <th key={field.name}>
                  <div class="clip">{field.name}</div>
                  <Select
                    aria-label={`Source of ${field.name}`}
                    value={choices[at].rule}
                    choices={rulesFor(field, features, choices[at])}
                    onValue={(rule) => setRule(at, rule)}
                  />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {features.slice(0, MOST_LISTED).map((feature, at) => (
              <tr key={feature.id} onPointerDown={() => setRow(at)}>
                <th>
                  <label class="checkbox">
                    <input type="radio" name="feature" checked={at === row} onChange={() => setRow(at)} />
                    {rowName(feature, at)}
                  </label>
                </th>
                {fields.map((field) => (
                  <td key={field.name} class="clip">
                    {shownValue(field, propertyOf(feature.properties, field.name))}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
          <tfoot>
            <tr>
              <th>Merge</th>
              {fields.map((field, at) => {
                const result = results[at];
                return (
                  <td key={field.name}>
                    <ValueInput
                      aria-label={`Merged ${field.name}`}
                      field={field}
                      initial=""
                      text={textFor(choices[at], field, features)}
                      onText={(text) => choose(at, { rule: 'manual', text })}
                    />
                    {isRefusal(result) && <small role="alert">{result.reason}</small>}
                  </td>
                );
              })}
            </tr>
          </tfoot>
        </table>
      </div>
    </Dialog>
  );
}
