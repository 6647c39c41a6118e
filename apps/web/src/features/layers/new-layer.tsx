import { slugOf } from '@metes/api/import-names';
import { FIELD_TYPES, type FieldType } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { CrsPicker, crsCode } from '../../kit/crs-picker.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Checkbox, Labelled, Select, TextInput } from '../../ui/inputs.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

const GEOMETRY_TYPES = Object.entries({
  POINT: 'Point',
  LINESTRING: 'Line',
  POLYGON: 'Polygon',
  COMPOUNDCURVE: 'Line with arcs',
  CURVEPOLYGON: 'Polygon with arcs',
  MULTIPOINT: 'Multipoint',
  MULTILINESTRING: 'Multiline',
  MULTIPOLYGON: 'Multipolygon',
  MULTICURVE: 'Multiline with arcs',
  MULTISURFACE: 'Multipolygon with arcs',
  GEOMETRY: 'Mixed',
  '': 'None (a plain table)',
}).map(([value, label]) => ({ value, label }));

interface NewField {
  readonly name: string;
  readonly type: FieldType;
  readonly required: boolean;
  readonly unique: boolean;
}

const BLANK_FIELD: NewField = { name: '', type: 'text', required: false, unique: false };

function FieldRows({ fields, onFields }: { fields: NewField[]; onFields(fields: NewField[]): void }): VNode[] {
  return fields.map((field, at) => {
    const change = (part: Partial<NewField>): void => onFields(fields.with(at, { ...field, ...part }));
    return (
      <div key={at} class="row">
        <TextInput
          class="grow"
          aria-label={`Name of field ${at + 1}`}
          placeholder="Field name"
          value={field.name}
          onValue={(name) => change({ name })}
        />
        <Select
          aria-label={`Type of field ${at + 1}`}
          value={field.type}
          choices={FIELD_TYPES}
          onValue={(type) => change({ type })}
        />
        <Checkbox label="Required" checked={field.required} onValue={(required) => change({ required })} />
        <Checkbox label="Unique" checked={field.unique} onValue={(unique) => change({ unique })} />
        <IconButton
          icon="trash-2"
          label={`Remove field ${at + 1}`}
          small
          onClick={() => onFields(fields.toSpliced(at, 1))}
        />
      </div>
    );
  });
}

export function NewLayer({ close }: { close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const [name, setName] = useState('');
  const [type, setType] = useState('POLYGON');
  const [z, setZ] = useState(false);
  const [m, setM] = useState(false);
  const [crs, setCrs] = useState(project.mapCrs.value);
  const [fields, setFields] = useState<NewField[]>([{ ...BLANK_FIELD, name: 'name' }]);
  const create = async (): Promise<void> => {
    const id = slugOf(
      name,
      'layer',
      project.layers.value.map((layer) => layer.id),
    );
    await api('POST /api/projects/:project/layers', {
      project: workspace.id,
      body: {
        id,
        name,
        geometryType: type ? `${type} ${z ? 'Z' : ''}${m ? 'M' : ''}`.trim() : null,
        crs: type ? crsCode(crs) : null,
        fields: fields.map((field) => ({ ...field, name: field.name.trim() })).filter((field) => field.name !== ''),
      },
    });
    await workspace.refresh();
    project.activeLayerId.value = id;
    close(null);
  };
  return (
    <Dialog
      title="New layer"
      size="medium"
      action="Create layer"
      disabled={name.trim() === ''}
      close={close}
      onSubmit={create}
    >
      <Labelled label="Name">
        <TextInput value={name} onValue={setName} />
      </Labelled>
      <Labelled label="Geometry">
        <Select value={type} choices={GEOMETRY_TYPES} onValue={setType} />
      </Labelled>
      {type && (
        <>
          <div class="row">
            <Checkbox label="Heights (Z)" checked={z} onValue={setZ} />
            <Checkbox label="Measures (M)" checked={m} onValue={setM} />
          </div>
          <CrsPicker label="CRS" value={crs} onValue={setCrs} />
        </>
      )}
      <div class="row">
        <strong class="grow">Fields</strong>
        <Button kind="quiet" icon="plus" onClick={() => setFields([...fields, BLANK_FIELD])}>
          Add field
        </Button>
      </div>
      <FieldRows fields={fields} onFields={setFields} />
    </Dialog>
  );
}
