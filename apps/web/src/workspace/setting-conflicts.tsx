import { formatValue, type Properties, type SettingChoice, type SettingConflict, type Value } from '@metes/model';
import type { VNode } from 'preact';
import { ApiError } from '../client/http.ts';
import { Button } from '../ui/button.tsx';
import { type Close, Dialog, openDialog } from '../ui/dialog.tsx';
import { Table } from '../ui/table.tsx';

/** As the dialogs label them, where that is not the name itself. */
const LABELS = new Map(
  Object.entries({
    labelField: 'Labels',
    rotationField: 'Rotation',
    offsetField: 'Offset',
    strokePixels: 'Width',
    markerPixels: 'Size',
    label: 'Legend',
    crs: 'Map CRS',
    min: 'Least',
    max: 'Most',
    length: 'Most characters',
    values: 'Allowed values',
  }),
);

function labelOf(path: string): string {
  const name = path.slice(path.lastIndexOf('.') + 1);
  const label = LABELS.get(name) ?? name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, ' $&').toLowerCase();
  const inClass = /^style\.classes\.(\d+)/.exec(path)?.[1];
  return inClass ? `${label} of class ${Number(inClass) + 1}` : label;
}

function Shown({ value }: { value: Value }): VNode | string {
  if (value === null) return <span class="soft">None</span>;
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (Array.isArray(value)) return value.map(formatValue).join(', ');
  if (typeof value === 'string' && /^#[0-9a-f]{6,8}$/i.test(value)) {
    return (
      <span class="row">
        <span style={{ background: value, width: '16px', height: '16px', borderRadius: '3px' }} />
        {value.slice(0, 7)}
      </span>
    );
  }
  const { type, field, classes } = Object(value) as Properties;
  if (type === 'single') return 'Single symbol';
  return Array.isArray(classes) ? `${classes.length} ${type} classes by ${field}` : formatValue(value);
}

type Keep = SettingChoice['keep'];

function SettingConflicts({ conflicts, close }: { conflicts: readonly SettingConflict[]; close: Close<Keep> }): VNode {
  return (
    <Dialog
      title="Changed in the meantime"
      size="medium"
      action="Keep mine"
      extra={<Button onClick={() => close('theirs')}>Take theirs</Button>}
      close={close}
      onSubmit={() => close('mine')}
    >
      <p>Someone else has changed the same settings since you saw them. Your other changes apply either way.</p>
      <Table label="Settings in conflict" titles={['Setting', 'Before', 'Theirs', 'Mine']}>
        {conflicts.map((conflict) => (
          <tr key={conflict.path}>
            <th scope="row">{labelOf(conflict.path)}</th>
            {(['base', 'theirs', 'mine'] as const).map((side) => (
              <td key={side}>
                <Shown value={conflict[side]} />
              </td>
            ))}
          </tr>
        ))}
      </Table>
    </Dialog>
  );
}

/** Sends a change of settings, and asks for as long as it would overwrite someone's. False if the user cancels. */
export async function askingOnConflict(send: (choices: SettingChoice[]) => Promise<unknown>): Promise<boolean> {
  const choices: SettingChoice[] = [];
  for (;;) {
    try {
      await send(choices);
      return true;
    } catch (error) {
      const conflicts = error instanceof ApiError && error.problem?.settings;
      if (!conflicts) throw error;
      const keep = await openDialog<Keep>((close) => <SettingConflicts conflicts={conflicts} close={close} />);
      if (!keep) return false;
      choices.push(...conflicts.map(({ path, theirs }) => ({ path, theirs, keep })));
    }
  }
}
