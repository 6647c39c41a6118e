import type { UserInfo } from '@metes/api/auth';
import type { ServerMessage } from '@metes/api/live';
import type { Project } from '@metes/api/projects';
import { createEditor, type Host } from '@metes/editor';
import { COMMANDS } from '@metes/tools';
import { signal } from '@preact/signals';
import { Connection } from '../client/connection.ts';
import { fetchPage } from '../client/features.ts';
import { fetchCheckPage } from '../client/findings.ts';
import { withGrids } from '../client/grids.ts';
import { ApiError, api } from '../client/http.ts';
import { fetchLayerSize } from '../client/layer-size.ts';
import { newId } from '../client/new-id.ts';
import { BrowserOutbox } from '../client/outbox.ts';
import { Peers } from '../client/peers.ts';
import { Sessions } from '../client/sessions.ts';
import { copyNote } from '../features/edits/copy-note.ts';
import { readClipboard } from '../features/edits/system-clipboard.ts';
import { saveLayers } from '../features/team/save.ts';
import { copyText } from '../ui/copy-text.ts';
import { pause } from '../ui/pause.ts';
import { notify, offerUndo, warnWhile } from '../ui/toasts.tsx';
import { addCrs } from '../workspace/add-crs.ts';
import { applyProject } from '../workspace/apply-project.ts';
import { Camera } from '../workspace/camera.ts';
import { keptSettings } from '../workspace/kept-settings.ts';
import { Loaders } from '../workspace/loaders.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { ask } from './extensions.ts';

function createHost(workspace: () => Workspace): Host {
  return {
    newId,
    notify,
    warnWhile,
    offerUndo,
    ensureFeatures: (layer, ids) => workspace().loaders.of(layer).ensureIds(ids),
    // Offline, a copy from this browser has its CRS with it.
    ensureCrs: (code) => addCrs(workspace().editor, code).catch(() => {}),
    readClipboard,
    writeClipboard: copyText,
    copyNote,
    pause,
    measureLayer: (layer) => fetchLayerSize(workspace().id, layer),
    head: () => workspace().loaders.head.value,
    readCommitPlaces: (after, upTo) => workspace().loaders.commits.places(after, upTo),
    async readChildren(layer, id) {
      const address = { project: workspace().id, layer, id };
      return (await api('GET /api/projects/:project/layers/:layer/features/:id/lineage', address)).children;
    },
    checkLayer: (layer, rules, cursor) => fetchCheckPage(workspace().id, layer, rules, cursor),
    readPage: (layer, request) => fetchPage(workspace().id, layer, request),
    ask: (kind, request) => ask(workspace(), kind, request),
    save: (layers) => saveLayers(workspace(), layers),
    ensureLoaded: async (layers, box) =>
      void (await Promise.all(layers.map((id) => workspace().loaders.of(id).ensure(box)))),
  };
}

/** A commit is loaded before the session's note that it was saved, so saved features never blink back. */
async function receive(workspace: Workspace, message: ServerMessage): Promise<void> {
  const { loaders, sessions } = workspace;
  if (message.type === 'hello') {
    await workspace.refresh();
    await loaders.catchUp(message.commit);
    sessions.connect(message.sessions);
  } else if (message.type === 'project') await workspace.refresh();
  else if (message.type === 'notices') workspace.noticesRevision.value++;
  else if (message.type === 'error') notify(message.detail, 'error');
  else if ('session' in message) sessions.receive(message);
}

/** Nothing runs until the page starts it. `onGone` hears when the project is deleted or closed to this user. */
export async function openWorkspace(id: string, user: UserInfo, onGone: () => void): Promise<Workspace> {
  const outbox = new BrowserOutbox(id, user.username);
  const read = (): Promise<Project> => api('GET /api/projects/:project', { project: id });
  const [info, unsent, own] = await Promise.all([read(), outbox.open(), api('GET /api/settings')]);
  const crsDefinitions = await withGrids(info.crsDefinitions);
  const peers = new Peers();
  const connection = new Connection(id, user.username, {
    receive: (message) => receive(workspace, message),
    commits: (notices) => workspace.loaders.applyCommits(notices),
    presence: (message) => peers.receive(message),
    lost() {
      peers.clear();
      sessions.disconnect();
      // A browser does not tell why a socket was turned away, but a request does.
      if (navigator.onLine)
        read().catch((error) => error instanceof ApiError && error.problem?.status === 404 && onGone());
    },
  });
  const described = signal(info);
  const sessions = new Sessions({
    writer() {
      const { role, layers } = described.peek();
      return { access: { project: id, username: user.username, role }, layers };
    },
    head: () => workspace.loaders.head.peek(),
    user: user.username,
    connection,
    outbox,
    unsent,
    loadBases: (session, refs) => workspace.loaders.loadBases(session, refs),
  });
  const editor = createEditor({
    ...keptSettings(info, own),
    id,
    role: info.role,
    mapCrs: info.crs,
    crsDefinitions,
    layers: info.layers,
    session: sessions.of(user.username).session,
    host: createHost(() => workspace),
    commands: COMMANDS,
  });
  let refreshing: Promise<void> = Promise.resolve();
  const workspace: Workspace = {
    id,
    user,
    editor,
    connection,
    sessions,
    outbox,
    peers,
    info: described,
    loaders: new Loaders(id, editor, info.head),
    camera: new Camera(),
    noticesRevision: signal(0),
    panels: signal(new Set()),
    refresh() {
      // In turn, so that an older answer cannot land on a newer one.
      const next = async (): Promise<void> => applyProject(workspace, await read());
      refreshing = refreshing.then(next, next);
      return refreshing;
    },
  };
  return workspace;
}
