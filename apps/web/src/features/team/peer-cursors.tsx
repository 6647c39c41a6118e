import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { colourOf } from '../../workspace/colours.ts';
import { fromProjectCrs } from '../../workspace/project-crs.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import './peer-cursors.css';

export function PeerCursors(): VNode {
  const workspace = useWorkspace();
  const cursors = useComputed(() => {
    const peers = [...workspace.peers.all.value.values()];
    const view = peers.length > 0 ? workspace.camera.view.value : null;
    return peers.flatMap(({ id, user, presence }) => {
      const cursor = presence.cursor && fromProjectCrs(workspace)(presence.cursor);
      if (!cursor || !view) return [];
      const right = (cursor[0] - view.center[0]) / view.resolution;
      const down = (view.center[1] - cursor[1]) / view.resolution;
      const style = { translate: `${right}px ${down}px`, '--colour': colourOf(workspace, user) };
      return Math.abs(right) < innerWidth && Math.abs(down) < innerHeight ? [{ id, user, style }] : [];
    });
  });
  return (
    <div class="peer-cursors" aria-hidden="true">
      {cursors.value.map(({ id, user, style }) => (
        <div key={id} class="peer-cursor" style={style}>
          <span>{user}</span>
        </div>
      ))}
    </div>
  );
}
