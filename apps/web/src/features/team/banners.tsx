import { editingRefusal } from '@metes/model';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { Avatar } from '../../ui/avatar.tsx';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { colourOf } from '../../workspace/colours.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { joinSession } from './join-session.ts';

export function JoinedBanner(): VNode | null {
  const workspace = useWorkspace();
  const { owner, user } = workspace.editor.project.session.value;
  if (owner === user) return null;
  return (
    <div class="banner card row">
      <Avatar user={owner} colour={colourOf(workspace, owner)} />
      <span class="clip">You are in the edit session of {owner}</span>
      <Button kind="quiet" onClick={() => joinSession(workspace, user)}>
        Leave
      </Button>
    </div>
  );
}

export function FollowingBanner(): VNode | null {
  const { camera, peers } = useWorkspace();
  const peer = peers.roster.value.find(({ id }) => id === camera.following.value);
  if (!peer) return null;
  return (
    <div class="banner card row">
      <Icon name="eye" />
      <span class="clip">Following {peer.user}</span>
      <Button kind="quiet" onClick={() => camera.stopFollowing()}>
        Stop
      </Button>
    </div>
  );
}

export function LockedBanner(): VNode | null {
  const { project, features, commands } = useWorkspace().editor;
  const reason = useComputed(() => {
    const refusals = project.layers.value.map((layer) => ({
      id: layer.id,
      refusal: editingRefusal(project.access.value, layer),
    }));
    return refusals.find(({ id, refusal }) => refusal && features.session().drafts(id).length > 0)?.refusal?.reason;
  }).value;
  if (!reason) return null;
  return (
    <div class="banner card row warning" role="status">
      <Icon name="lock" />
      <span>{reason} Your edits are kept, but cannot be saved.</span>
      <Button kind="quiet" onClick={() => commands.run('export-edits')}>
        Export them
      </Button>
    </div>
  );
}
