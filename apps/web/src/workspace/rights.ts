import { hasRole, mayManageSession, type Role } from '@metes/model';
import { NO_LAYER } from '@metes/tools';
import type { Workspace } from './workspace.ts';

/** Why the user may not, as a command's `blocked` gives it. */
export function lacksRole({ editor }: Workspace, least: Role): string | null {
  return hasRole(editor.project.role.value, least) ? null : `This takes the role ${least} in this project.`;
}

export function lacksLayer({ editor }: Workspace): string | null {
  return editor.project.activeLayer.value ? null : NO_LAYER;
}

/** Whether the user may discard the edits of others in this session. */
export function runsSession({ editor }: Workspace, owner: string): boolean {
  return mayManageSession(editor.project.access.value, owner);
}
