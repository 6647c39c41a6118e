import './shell.css';
import type { UserInfo } from '@metes/api/auth';
import type { Box } from '@metes/geometry';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Inspector } from '../forms/inspector.tsx';
import { MapView } from '../map/map-view.tsx';
import { AccountMenu } from '../site/account-menu.tsx';
import { Link, useTitle } from '../site/route.tsx';
import { IconButton } from '../ui/button.tsx';
import { cancelDialogs, Dialogs } from '../ui/dialog.tsx';
import { Icon } from '../ui/icon.tsx';
import { remembered } from '../ui/remembered.ts';
import { Await, Empty } from '../ui/states.tsx';
import { together } from '../ui/together.ts';
import { useLoad } from '../ui/use-async.ts';
import type { View } from '../workspace/camera.ts';
import { openWorkspace } from '../workspace/open-workspace.ts';
import { useWorkspace, type Workspace, WorkspaceContext } from '../workspace/workspace.ts';
import { readAddress } from './address.ts';
import { CommandButton, CommandItem } from './command-controls.tsx';
import { EXTENSIONS } from './extensions.ts';
import { keyLabel } from './keyboard.ts';
import { PALETTE_COMMAND } from './palette.tsx';
import { ExtensionsContext, Filled } from './slots.tsx';

const columns = { left: remembered('left-column', true), right: remembered('right-column', true) };

function ColumnSwitch({ side, name, icon }: { side: keyof typeof columns; name: string; icon: string }): VNode {
  const shown = columns[side];
  const toggle = (): void => {
    shown.value = !shown.value;
  };
  return <IconButton icon={icon} label={`${shown.value ? 'Hide' : 'Show'} the ${name}`} small onClick={toggle} />;
}

function HintLine(): VNode {
  const { editor, loaders } = useWorkspace();
  const layer = editor.project.visibleLayers.value.find(({ id }) => id === editor.project.activeLayerId.value);
  const sketching = useComputed(() => editor.display.sketch.value !== null).value;
  const tooDense = layer && loaders.of(layer.id).tooDense.value && !sketching;
  return (
    <p class="hint-line" aria-live="polite">
      {tooDense
        ? `${layer.name} is shown as an overview. Zoom in to select, snap or edit its features.`
        : editor.display.hint}
    </p>
  );
}

function TopBar(): VNode {
  const { info, editor } = useWorkspace();
  useTitle(info.value.name);
  return (
    <header class="top-bar row">
      <div class="top-title row">
        <Link href="/" class="icon-button" aria-label="All projects" data-tip="All projects">
          <img src="/favicon.svg" alt="" width={24} height={24} />
        </Link>
        <h1 class="clip">{info.value.name}</h1>
      </div>
      <div class="toolbar row grow" role="toolbar" aria-label="Tools">
        <Filled slot="toolbar" />
      </div>
      <button type="button" class="search-button row" onClick={() => editor.commands.run(PALETTE_COMMAND)}>
        <Icon name="search" size={15} />
        <span class="unseen">Find a command</span>
        <span aria-hidden="true">
          <kbd>{keyLabel('Ctrl+K')}</kbd>
        </span>
      </button>
      <Filled slot="topRight" />
      <AccountMenu>
        <Filled slot="accountMenu" />
        <CommandItem command="shortcuts" />
        <CommandItem command="copy-link" />
      </AccountMenu>
    </header>
  );
}

function Shell({ first }: { first: View | Box | null }): VNode {
  const workspace = useWorkspace();
  useLayoutEffect(() => {
    const { connection, editor, panels } = workspace;
    let openCount = 0;
    const reveal = ({ size }: ReadonlySet<string>): void => {
      if (size > openCount) columns.right.value = true;
      openCount = size;
    };
    connection.start();
    const stops = EXTENSIONS.map(({ start }) => start?.(workspace));
    return together(...stops, panels.subscribe(reveal), cancelDialogs, () => connection.close(), editor.dispose);
  }, [workspace]);
  return (
    <div class="shell">
      <TopBar />
      <aside class="column left" aria-label="Left column" hidden={!columns.left.value}>
        <Filled slot="left" />
      </aside>
      <main class="middle">
        <div class="map-frame">
          <MapView first={first} />
          <div class="map-top">
            <Filled slot="mapTop" />
          </div>
          <div class="map-buttons card">
            {['zoom-in', 'zoom-out', 'zoom-to-layer'].map((id) => (
              <CommandButton key={id} command={id} />
            ))}
          </div>
        </div>
        <HintLine />
        <Filled slot="bottom" />
      </main>
      <aside class="column right" aria-label="Right column" hidden={!columns.right.value}>
        <Filled slot="inspector" />
        <Inspector />
      </aside>
      <footer class="status-bar row">
        <ColumnSwitch side="left" name="layers" icon="panel-left" />
        <Filled slot="status" />
        <ColumnSwitch side="right" name="inspector" icon="panel-right" />
      </footer>
      <Dialogs />
    </div>
  );
}

export function ProjectPage({ id, user }: { id: string; user: UserInfo }): VNode {
  const [gone, setGone] = useState(false);
  const loaded = useLoad(async (): Promise<[Workspace, View | Box | null]> => {
    const workspace = await openWorkspace(id, user, () => setGone(true));
    workspace.editor.commands.add(EXTENSIONS.flatMap(({ commands }) => commands?.(workspace) ?? []));
    return [workspace, await readAddress(workspace)];
  }, [id]);
  if (loaded.value && !gone) {
    return (
      <WorkspaceContext.Provider value={loaded.value[0]}>
        <ExtensionsContext.Provider value={EXTENSIONS}>
          <Shell first={loaded.value[1]} />
        </ExtensionsContext.Provider>
      </WorkspaceContext.Provider>
    );
  }
  return (
    <main class="centred">
      <h1 class="unseen">Project</h1>
      <Await loaded={loaded}>
        {() => <Empty icon="lock">This project was deleted, or you are no longer a member of it.</Empty>}
      </Await>
      {!loaded.loading && <Link href="/">All projects</Link>}
    </main>
  );
}
