import './shell.css';
import './shell-narrow.css';
import type { UserInfo } from '@metes/api/auth';
import type { Box } from '@metes/geometry';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { readAddress } from '../features/shell/address.ts';
import { HintLine } from '../features/shell/hint-line.tsx';
import { Column, ColumnSwitch, LayerChip, revealPanels } from '../kit/columns.tsx';
import { CommandButton } from '../kit/command-controls.tsx';
import { ExtensionsContext, Filled } from '../kit/slots.tsx';
import { MapView } from '../map/map-view.tsx';
import { cancelDialogs, Dialogs } from '../ui/dialog.tsx';
import { Link } from '../ui/route.tsx';
import { Await, Empty } from '../ui/states.tsx';
import { dismissOffers } from '../ui/toasts.tsx';
import { together } from '../ui/together.ts';
import { useLoad } from '../ui/use-async.ts';
import type { View } from '../workspace/camera.ts';
import { useWorkspace, type Workspace, WorkspaceContext } from '../workspace/workspace.ts';
import { EXTENSIONS } from './extensions.ts';
import { openWorkspace } from './open-workspace.ts';
import { TopBar } from './top-bar.tsx';

function Shell({ first }: { first: View | Box | null }): VNode {
  const workspace = useWorkspace();
  useLayoutEffect(() => {
    const { connection, editor, outbox, sessions } = workspace;
    connection.start();
    const stops = EXTENSIONS.map(({ start }) => start?.(workspace));
    return together(
      ...stops,
      outbox.share((news) => sessions.followOutbox(news)),
      revealPanels(workspace),
      cancelDialogs,
      dismissOffers,
      () => connection.close(),
      editor.dispose,
    );
  }, [workspace]);
  return (
    <div class="shell">
      <TopBar />
      <Column side="left">
        <Filled slot="left" />
      </Column>
      <main class="middle">
        <div class="map-frame">
          <MapView first={first} />
          <div class="map-top">
            <Filled slot="mapTop" />
          </div>
          <LayerChip />
          <div class="map-buttons card">
            {['zoom-in', 'zoom-out', 'zoom-to-layer'].map((id) => (
              <CommandButton key={id} command={id} />
            ))}
          </div>
        </div>
        <HintLine />
        <Filled slot="bottom" />
      </main>
      <Column side="right">
        <Filled slot="inspector" />
      </Column>
      <footer class="status-bar row">
        <ColumnSwitch side="left" />
        <Filled slot="status" />
        <ColumnSwitch side="right" />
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
