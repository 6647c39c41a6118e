import type { UserInfo } from '@metes/api/auth';
import type { Project } from '@metes/api/projects';
import type { Editor } from '@metes/editor';
import type { Signal } from '@preact/signals';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Connection } from '../client/connection.ts';
import type { BrowserOutbox } from '../client/outbox.ts';
import type { Peers } from '../client/peers.ts';
import type { Sessions } from '../client/sessions.ts';
import type { Camera } from './camera.ts';
import type { Loaders } from './loaders.ts';

/** The parts of an open project. It holds them and does no work of its own. */
export interface Workspace {
  readonly id: string;
  readonly user: UserInfo;
  /** As the server last described it. */
  readonly info: Signal<Project>;
  readonly editor: Editor;
  readonly loaders: Loaders;
  readonly camera: Camera;
  readonly connection: Connection;
  readonly sessions: Sessions;
  readonly outbox: BrowserOutbox;
  readonly peers: Peers;
  /** The ids of the panels that are open. */
  readonly panels: Signal<ReadonlySet<string>>;
  /** Rises when the user's list of overwritten changes has changed. */
  readonly noticesRevision: Signal<number>;
  /** Reads the project again, after a change to its layers, members or settings. */
  refresh(): Promise<void>;
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  return useContext(WorkspaceContext) as Workspace;
}

/** State that a subject keeps for each open project. */
export function perWorkspace<T>(create: (workspace: Workspace) => T): (workspace: Workspace) => T {
  const states = new WeakMap<Workspace, T>();
  return (workspace) => {
    if (!states.has(workspace)) states.set(workspace, create(workspace));
    return states.get(workspace) as T;
  };
}
