import { FIELD_TYPES, type Field, type Layer, readTyped, typedText, type Value } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { ValueInput } from '../../kit/value-input.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Checkbox, Labelled, NumberInput, Select, TextInput } from '../../ui/inputs.tsx';
import { patchField } from '../../workspace/layer-changes.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { FOR_NUMBERS, POLICIES, POLICY_NAMES } from './policies.ts';

function readValue({ name, type }: Field, text: string): Value {
  const result = readTyped({ name: name || 'The field', type }, text);
  if (isRefusal(result)) throw new Error(result.reason);
  return result.value;
}

/** Adds a field, or changes `field`. */
export function FieldDialog({ layer, field, close }: { layer: Layer; field?: Field; close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const [draft, setDraft] = useState<Field>(field ?? { name: '', type: 'text' });
  const [fallback, setFallback] = useState(typedText(draft, draft.default ?? null));
  const [listed, setListed] = useState(draft.values?.map((value) => typedText(draft, value)).join('\n') ?? '');
  const change = (part: Partial<Field>): void => setDraft((old) => ({ ...old, ...part }));
  const { name, type } = draft;
  const isNumber = type === 'integer' || type === 'real';

  const save = async (): Promise<void> => {
    const values = listed.split('\n').flatMap((line) => (line.trim() ? [readValue(draft, line.trim())] : []));
    const now = {
      ...draft,
      name: name.trim(),
      default: readValue(draft, fallback) ?? undefined,
      values: values.length > 0 ? values : undefined,
    };
    const changed = Object.entries(now).filter(
      ([key, value]) => JSON.stringify(value) !== JSON.stringify(field?.[key as keyof Field]),
    );
    const address = { project: workspace.id, layer: layer.id };
    if (field) {
      const body = Object.fromEntries(changed.map(([key, value]) => [key, value ?? null]));
      if (!(await patchField(workspace, layer, field, body))) return;
    } else await api('POST /api/projects/:project/layers/:layer/fields', { ...address, body: now });
    await workspace.refresh();
    close(null);
  };
  const retype = (to: Field['type']): void => {
    setDraft({ name, type: to, required: draft.required, unique: draft.unique });
    setFallback('');
  };
  const limit = (key: 'min' | 'max' | 'length', label: string): VNode => (
    <Labelled label={label}>
      <NumberInput
        integer={key === 'length'}
        value={draft[key] ?? null}
        onValue={(value) => change({ [key]: value })}
        onClear={() => change({ [key]: undefined })}
      />
    </Labelled>
  );
  return (
    <Dialog
      title={field ? `Field ${field.name}` : 'New field'}
      size="medium"
      action={field ? 'Apply' : 'Add field'}
      disabled={name.trim() === ''}
      close={close}
      onSubmit={save}
    >
      <div class="columns">
        <Labelled label="Name">
          <TextInput value={name} onValue={(text) => change({ name: text })} />
        </Labelled>
        <Labelled label="Type">
          <Select disabled={field !== undefined} value={type} choices={FIELD_TYPES} onValue={retype} />
        </Labelled>
        <Labelled label="Default">
          <ValueInput field={{ name, type }} text={fallback} initial="" onText={setFallback} />
        </Labelled>
      </div>
      <div class="form-line">
        {isNumber && limit('min', 'Least')}
        {isNumber && limit('max', 'Most')}
        {type === 'text' && limit('length', 'Most characters')}
        <Checkbox label="Required" checked={draft.required ?? false} onValue={(required) => change({ required })} />
        <Checkbox label="Unique" checked={draft.unique ?? false} onValue={(unique) => change({ unique })} />
      </div>
      {type !== 'boolean' && type !== 'json' && (
        <Labelled label="Allowed values" note="One on each line. Without any, every value is allowed.">
          <textarea rows={3} value={listed} onInput={({ currentTarget }) => setListed(currentTarget.value)} />
        </Labelled>
      )}
      <div class="columns">
        {POLICIES.map(([key, label, policies]) => (
          <Labelled key={key} label={label}>
            <Select<string>
              value={draft[key] ?? (key === 'mergePolicy' && fallback !== '' ? 'default' : policies[0])}
              choices={policies
                .filter((each) => isNumber || !FOR_NUMBERS.includes(each))
                .map((value) => ({ value, label: POLICY_NAMES[value] }))}
              onValue={(policy) => change({ [key]: policy })}
            />
          </Labelled>
        ))}
      </div>
    </Dialog>
  );
}
