import type { Stores } from '@metes/editor';
import { keyLabel } from '../../kit/keyboard.ts';
import { Dialog, openDialog } from '../../ui/dialog.tsx';

const IN_EVERY_TOOL = [
  { name: 'Finish', keys: ['Enter', 'Right-click'] },
  { name: 'Take back the last point', keys: ['Backspace'] },
  { name: 'Cancel, then leave the tool', keys: ['Esc'] },
  { name: 'Pan', keys: ['Middle drag', 'Arrows'] },
];

/** A sign is also bound with Shift, for the keyboards that need it, which is no second shortcut. */
function isOwnKey(key: string): boolean {
  return !/^Shift\+\W$/.test(key);
}

export function showShortcuts({ commands }: Stores<'commands'>): Promise<null> {
  const rows = [...IN_EVERY_TOOL, ...commands.all.value.filter(({ keys }) => keys?.length)];
  return openDialog((close) => (
    <Dialog title="Keyboard shortcuts" size="wide" close={close}>
      <dl class="shortcuts" tabIndex={0}>
        {rows.map(({ name, keys }) => (
          <div key={name} class="row">
            <dt class="grow">{name}</dt>
            <dd class="row">
              {keys?.filter(isOwnKey).map((key) => (
                <kbd key={key}>{keyLabel(key)}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  ));
}
