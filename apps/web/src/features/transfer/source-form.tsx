import { matchFields } from '@metes/api/import-names';
import type { FieldChoice, SourceLayer } from '@metes/api/transfer';
import { capabilityRefusal, counted, FIELD_TYPES, type Layer } from '@metes/model';
import type { VNode } from 'preact';
import { CrsPicker } from '../../kit/crs-picker.tsx';
import { Checkbox, Labelled, Select, TextInput } from '../../ui/inputs.tsx';
import { Table } from '../../ui/table.tsx';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { WarningNotes } from './warning-notes.tsx';

/** What the user has decided for one layer of the file. */
export interface Decision {
  readonly skip: boolean;
  /** The layer to append to; empty for a new one. */
  readonly target: string;
  readonly name: string;
  readonly crs: string;
  readonly fields: readonly FieldChoice[];
}

export function appendable({ editor: { project } }: Workspace): Layer[] {
  return project.layers.value.filter((layer) => !capabilityRefusal(project.access.value, layer, 'insert'));
}

interface Props {
  readonly source: SourceLayer;
  readonly decision: Decision;
  onChange(change: Partial<Decision>): void;
}

function FieldTable({ source, decision, onChange, target }: Props & { target?: Layer }): VNode {
  const choices = source.fields.map(
    ({ name }) => decision.fields.find((each) => each.source === name) ?? { source: name },
  );
  const kept = choices.filter(({ skip }) => !skip).map((choice) => choice.name ?? choice.source);
  const matches = matchFields(kept, target?.fields ?? [], source.format);
  const rows = source.fields.map(({ name, type, samples }, at) => {
    const choice = choices[at];
    const change = (part: Partial<FieldChoice>): void =>
      onChange({ fields: [...decision.fields.filter((each) => each !== choice), { ...choice, ...part }] });
    const wanted = choice.name ?? name;
    const writable = target?.fields.filter(({ readOnly }) => !readOnly) ?? [];
    const match = matches.get(wanted);
    return (
      <tr key={name}>
        <th scope="row">
          {target ? name : <Checkbox label={name} checked={!choice.skip} onValue={(keep) => change({ skip: !keep })} />}
        </th>
        <td>
          {target ? (
            <Select
              aria-label={`Field for ${name}`}
              value={choice.skip ? '' : (match?.name ?? '')}
              choices={[{ value: '', label: 'Leave out' }, ...writable.map((field) => field.name)]}
              onValue={(field) => change({ name: field || undefined, skip: field === '' })}
            />
          ) : (
            <TextInput
              aria-label={`Name for ${name}`}
              disabled={choice.skip}
              value={wanted}
              onValue={(text) => change({ name: text })}
            />
          )}
        </td>
        <td>
          {target ? (
            !choice.skip && match?.type
          ) : (
            <Select
              aria-label={`Type of ${name}`}
              disabled={choice.skip}
              value={choice.type ?? type}
              choices={FIELD_TYPES}
              onValue={(other) => change({ type: other })}
            />
          )}
        </td>
        <td class="soft clip">{samples.join(' · ')}</td>
      </tr>
    );
  });
  return (
    <Table label={`Fields of ${source.source}`} titles={['In the file', 'Field', 'Type', 'First values']}>
      {rows}
    </Table>
  );
}

export function SourceForm({ isOptional, ...props }: Props & { isOptional: boolean }): VNode {
  const { source, decision, onChange } = props;
  const workspace = useWorkspace();
  const layers = appendable(workspace);
  const target = layers.find(({ id }) => id === decision.target);
  const choices = layers.map(({ id, name }) => ({ value: id, label: `Append to ${name}` }));
  const isSettled = ({ code, field }: SourceLayer['warnings'][number]): boolean =>
    code === 'crs_required'
      ? decision.crs !== ''
      : decision.fields.some((each) => each.source === field && (each.skip || each.type));
  return (
    <section class="import-source stack" aria-label={source.source}>
      <div class="row">
        {isOptional && (
          <Checkbox label={source.source} checked={!decision.skip} onValue={(keep) => onChange({ skip: !keep })} />
        )}
        <span class="soft">
          {source.format} · {counted(source.featureCount, 'feature')} · {source.geometryType ?? 'no geometry'}
        </span>
      </div>
      {!decision.skip && (
        <>
          <WarningNotes warnings={source.warnings.filter((warning) => !isSettled(warning))} />
          <div class="columns">
            <Labelled label="Into">
              <Select
                value={decision.target}
                choices={lacksRole(workspace, 'admin') ? choices : [{ value: '', label: 'A new layer' }, ...choices]}
                onValue={(id) => onChange({ target: id, fields: [] })}
              />
            </Labelled>
            {!target && (
              <Labelled label="Layer name">
                <TextInput value={decision.name} onValue={(name) => onChange({ name })} />
              </Labelled>
            )}
          </div>
          {source.geometryType && (
            <CrsPicker
              label="CRS of the file"
              value={decision.crs}
              proposed={{ code: source.crs, name: source.crsName }}
              onValue={(crs) => onChange({ crs })}
            />
          )}
          {source.fields.length > 0 && <FieldTable {...props} target={target} />}
        </>
      )}
    </section>
  );
}
