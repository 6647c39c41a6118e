import type { Workspace } from '../../workspace/workspace.ts';

export function joinSession({ editor, sessions }: Workspace, owner: string): void {
  editor.project.session.value = sessions.of(owner).session;
}
