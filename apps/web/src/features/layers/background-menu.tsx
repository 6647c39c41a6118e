import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { CommandItem } from '../../kit/command-controls.tsx';
import { IconButton } from '../../ui/button.tsx';
import { askToConfirm, type Close, Dialog } from '../../ui/dialog.tsx';
import { Labelled, Select, TextInput } from '../../ui/inputs.tsx';
import { MenuItem, Popover } from '../../ui/popover.tsx';
import { notifyFailure } from '../../ui/toasts.tsx';
import {
  allBackgrounds,
  type Background,
  projectBackgrounds,
  showBackground,
  shownBackground,
} from '../../workspace/backgrounds.ts';
import { patchProject } from '../../workspace/layer-changes.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

const TYPES = [
  { value: 'xyz', label: 'XYZ tiles' },
  { value: 'wms', label: 'WMS' },
] as const;

function problemOf({ type, url, layers }: Background): string | null {
  if (!/^https?:\/\/\S+$/i.test(url)) return 'The address must start with https:// or http://.';
  if (type === 'wms') return layers ? null : 'Name the WMS layers to draw.';
  return [/\{z\}/, /\{x\}/, /\{-?y\}/].every((part) => part.test(url))
    ? null
    : 'An XYZ address holds {z}, {x} and {y}.';
}

export function NewBackground({ close }: { close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const [draft, setDraft] = useState<Required<Background>>({ name: '', type: 'xyz', url: '', layers: '', credit: '' });
  const bind = (key: keyof Background): { value: string; onValue(text: string): void } => ({
    value: draft[key],
    onValue: (text) => setDraft((old) => ({ ...old, [key]: text })),
  });
  const add = async (): Promise<void> => {
    // People paste the address of the capabilities, whose parameters would clash with those of a map request.
    const url = draft.url
      .trim()
      .replace(draft.type === 'wms' ? /(?<=[?&])(request|service|version)=[^&]*&?/gi : /^/, '');
    const background = { ...draft, url, name: draft.name.trim() || (url.split('/')[2] ?? '') };
    const problem = problemOf(background);
    if (problem) throw new Error(problem);
    await patchProject(workspace, { settings: { backgrounds: [...projectBackgrounds(workspace), background] } });
    showBackground(workspace, background);
    close(null);
  };
  const example = draft.type === 'xyz' ? 'https://example.org/tiles/{z}/{x}/{y}.png' : 'https://example.org/wms';
  return (
    <Dialog title="Add background" action="Add" close={close} onSubmit={add}>
      <Labelled label="Name">
        <TextInput {...bind('name')} />
      </Labelled>
      <Labelled label="Type">
        <Select {...bind('type')} choices={TYPES} />
      </Labelled>
      <Labelled label="Address" note="All members of the project can see it.">
        <TextInput {...bind('url')} placeholder={example} />
      </Labelled>
      {draft.type === 'wms' && (
        <Labelled label="Layers" note="Separated by commas. The service must offer the map's CRS.">
          <TextInput {...bind('layers')} />
        </Labelled>
      )}
      <Labelled label="Credit">
        <TextInput {...bind('credit')} />
      </Labelled>
    </Dialog>
  );
}

export function BackgroundMenu(): VNode {
  const workspace = useWorkspace();
  const shown = useMemo(() => shownBackground(workspace), [workspace]).value;
  const isShown = (background: Background): boolean =>
    background.url === shown?.url && background.layers === shown.layers;
  const own = projectBackgrounds(workspace);
  const remove = async (): Promise<void> => {
    const seen = workspace.info.peek();
    const message = `This removes "${shown?.name}" from the project for everyone. To only hide it, choose No background.`;
    if (!(await askToConfirm({ title: `Remove ${shown?.name}?`, message, action: 'Remove background' }))) return;
    await patchProject(workspace, { settings: { backgrounds: own.filter((each) => !isShown(each)) } }, seen);
  };
  return (
    <Popover label="Background" menu opener={(opens) => <IconButton icon="map" label="Background" small {...opens} />}>
      {() => (
        <>
          <MenuItem icon="square-dashed" checked={!shown} onClick={() => showBackground(workspace, null)}>
            No background
          </MenuItem>
          {allBackgrounds(workspace).map((each) => (
            <MenuItem
              key={each.url + each.layers}
              icon="map"
              checked={isShown(each)}
              onClick={() => showBackground(workspace, each)}
            >
              {each.name}
            </MenuItem>
          ))}
          <hr />
          <CommandItem command="add-background" />
          {own.some(isShown) && !lacksRole(workspace, 'editor') && (
            <MenuItem icon="trash-2" onClick={() => remove().catch(notifyFailure)}>
              Remove {shown?.name}
            </MenuItem>
          )}
        </>
      )}
    </Popover>
  );
}
