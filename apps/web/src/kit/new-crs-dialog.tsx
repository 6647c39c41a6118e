import type { CrsDefinition } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../client/http.ts';
import { type Close, Dialog } from '../ui/dialog.tsx';
import { Labelled, TextInput } from '../ui/inputs.tsx';

const MOST_CHARACTERS = 20_000;
const SITE_GRID = 'LOCAL_CS["Site",UNIT["metre",1]]';

export function NewCrsDialog({ close }: { close: Close<CrsDefinition> }): VNode {
  const [name, setName] = useState('');
  const [definition, setDefinition] = useState('');
  const add = async (): Promise<void> =>
    close(await api('POST /api/crs', { body: { definition, name: name.trim() || undefined } }));
  const read = async (file: File | undefined): Promise<void> => {
    if (file) setDefinition(await file.slice(0, MOST_CHARACTERS).text());
  };
  return (
    <Dialog title="Add a CRS" size="medium" action="Add" disabled={!definition.trim()} close={close} onSubmit={add}>
      <Labelled label="Name" note="Leave it empty to keep the name in the definition.">
        <TextInput value={name} onValue={setName} />
      </Labelled>
      <Labelled label="Definition" note={`WKT or a PROJ string. A grid that is not tied to the earth is ${SITE_GRID}.`}>
        <textarea
          rows={6}
          spellcheck={false}
          placeholder="+proj=tmerc +lat_0=51.6 +lon_0=9.97 +x_0=1000 +y_0=5000 +datum=WGS84"
          value={definition}
          onInput={({ currentTarget }) => setDefinition(currentTarget.value)}
        />
      </Labelled>
      <Labelled label="Or read it from a .prj file">
        <input type="file" accept=".prj,.wkt,.txt" onChange={({ currentTarget }) => read(currentTarget.files?.[0])} />
      </Labelled>
    </Dialog>
  );
}
