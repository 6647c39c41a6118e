import type { CrsDefinition } from '@metes/model';
import type { VNode } from 'preact';
import { account, api } from '../client/http.ts';
import { Button } from '../ui/button.tsx';
import { openDialog } from '../ui/dialog.tsx';
import { Labelled, TextInput } from '../ui/inputs.tsx';
import { useLoad } from '../ui/use-async.ts';

/** "25832" and "epsg:25832" both mean EPSG:25832. */
export function crsCode(typed: string): string {
  return typed.trim().toUpperCase().replace(/^\d+$/, 'EPSG:$&');
}

export function isCrsCode(typed: string): boolean {
  return /^\w+:\d+$/.test(crsCode(typed));
}

export async function askForNewCrs(): Promise<CrsDefinition | null> {
  const { NewCrsDialog } = await import('./new-crs-dialog.tsx');
  return openDialog<CrsDefinition>((close) => <NewCrsDialog close={close} />);
}

/** `value` is what was typed; `crsCode` turns it into a code. */
export function CrsPicker({
  label,
  value,
  proposed,
  onValue,
}: {
  label: string;
  value: string;
  /** One that the database does not have yet. */
  proposed?: { readonly code: string | null; readonly name?: string };
  onValue(text: string): void;
}): VNode {
  const found = useLoad((signal) => api('GET /api/crs', { query: { q: value.trim() }, signal }), [value]);
  const results = found.value?.results ?? [];
  const exact = [...results, proposed].find((each) => each?.code === crsCode(value));
  const addNew = async (): Promise<void> => onValue((await askForNewCrs())?.code ?? value);
  const nothing =
    value !== '' && !exact && !found.loading && results.length === 0 ? 'No CRS has that code or name.' : null;
  return (
    <>
      <Labelled
        label={label}
        note={exact?.name ?? 'Type a code or a name, such as "UTM zone 32N".'}
        problem={found.problem ?? nothing}
      >
        <TextInput value={value} onValue={onValue} />
      </Labelled>
      {!exact && value !== '' && results.length > 0 && (
        <div class="crs-results">
          {results.map(({ code, name }) => (
            <button key={code} type="button" class="menu-item row" onClick={() => onValue(code)}>
              <span class="grow clip">{name}</span>
              <span class="soft">{code}</span>
            </button>
          ))}
        </div>
      )}
      {nothing && account.value?.admin && (
        <Button icon="globe" onClick={addNew}>
          Add a CRS…
        </Button>
      )}
    </>
  );
}
