import { randomUUID } from 'node:crypto';
import type { Conflict } from '@metes/api/commits';
import type { FeatureCollection } from '@metes/api/features';
import type { ServerMessage } from '@metes/api/live';
import type { Project } from '@metes/api/projects';
import type { SaveRequest } from '@metes/api/sessions';
import { Bases, causeOf, type EditEntry, type EditSession, giveWay, SessionReplica, type Unsent } from '@metes/buffer';
import { type Geometry, parseWkt } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { type Change, type Feature, type FeatureId, featureKey } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal } from '@metes/refusals';
import type { WebSocket } from 'ws';
import type { Client, Reply } from './client.ts';
import { connect } from './socket.ts';

const RETRY_MS = 20;

export function geometryOf(wkt: string): Geometry {
  const geometry = parseWkt(wkt);
  if (isRefusal(geometry)) throw new Error(geometry.reason);
  return geometry;
}

function shapeOf(wkt: unknown): Geometry | null {
  return typeof wkt === 'string' ? geometryOf(wkt) : null;
}

function toFeatures({ features }: FeatureCollection): Feature[] {
  return features.map(({ id, version, properties, geometry }) => ({
    id,
    version,
    properties,
    geometry: shapeOf(geometry),
  }));
}

/** Does what a browser does, without one: it holds small layers whole, and works in one edit session. */
export class Teammate {
  readonly client: Client;
  readonly owner: string;
  readonly outbox: Map<string, Unsent>;
  /** The edits whose undo it has seen fail, as the page would say. */
  readonly blockedUndos = new Set<string>();
  readonly acknowledged = new Set<string>();
  replica: SessionReplica;
  /** Called once it shows a commit, and before its session hears of that. */
  onLoaded = (): void => {};
  readonly #path: string;
  /** Those of its browser, itself included. */
  readonly #tabs: Teammate[];
  readonly #stored = new Map<string, Feature>();
  #socket: WebSocket | null = null;
  #queue: Promise<void> = Promise.resolve();
  #delayed: (() => void)[] | null = null;
  #pongs = 0;
  #project: Pick<Project, 'id' | 'role' | 'layers' | 'head'> | undefined;

  constructor(client: Client, path: string, owner: string = client.username, firstTab?: Teammate) {
    this.outbox = firstTab?.outbox ?? new Map();
    this.#tabs = firstTab ? firstTab.#tabs : [];
    this.#tabs.push(this);
    this.client = client;
    this.#path = path;
    this.owner = owner;
    this.replica = this.#newReplica();
  }

  static async join(client: Client, path: string, owner?: string): Promise<Teammate> {
    const teammate = new Teammate(client, path, owner);
    await teammate.settle();
    return teammate;
  }

  /** Another tab of the same browser, which shares its outbox. */
  async openTab(): Promise<Teammate> {
    const tab = new Teammate(this.client, this.#path, this.owner, this);
    await tab.settle();
    return tab;
  }

  /** Until it connects, it goes by this state of the project. */
  believe(project: Project): void {
    this.#project = project;
  }

  /** As it last heard of them. */
  get layers(): readonly Layer[] {
    return this.#project?.layers ?? [];
  }

  /** The newest commit that it has heard of. */
  get head(): number {
    return this.#project?.head ?? 0;
  }

  stored(layer: string): Feature[] {
    return [...this.#stored].flatMap(([key, feature]) => (key === featureKey(layer, feature.id) ? feature : []));
  }

  get session(): EditSession {
    return this.replica.session;
  }

  /** As this user sees them, unsaved edits included. */
  features(layer: string): Feature[] {
    const ids = new Set([...this.stored(layer), ...this.session.drafts(layer)].map(({ id }) => id));
    return [...ids].flatMap((id) => this.session.view({ layer, id }, this.#stored.get(featureKey(layer, id))) ?? []);
  }

  tryEdit(label: string, ...changes: Change[]): EditEntry | Refusal | null {
    return this.session.record({ label, changes }, ({ layer, id }) => this.#stored.get(featureKey(layer, id)));
  }

  edit(label: string, ...changes: Change[]): EditEntry {
    const entry = this.tryEdit(label, ...changes);
    if (!entry || isRefusal(entry)) throw new Error(entry?.reason ?? 'The edit changes nothing.');
    return entry;
  }

  save(request: SaveRequest = {}): Promise<Reply> {
    return this.client.send('POST', `${this.#path}/sessions/${this.owner}/save`, request);
  }

  /** As the page's dialog does, for conflicts that a save was refused for. */
  async takeTheirs(conflicts: readonly Conflict[]): Promise<void> {
    const edits = conflicts.flatMap((conflict) => {
      const shapes =
        conflict.kind === 'geometry' ? ([shapeOf(conflict.base), shapeOf(conflict.theirs)] as const) : undefined;
      return causeOf(this.session.fold, { ...conflict, shapes }).map(({ id }) => id);
    });
    giveWay(this.session, edits, ({ layer, id }) => this.#stored.get(featureKey(layer, id)));
    await this.settle();
  }

  connect(): void {
    if (this.#socket) return;
    const socket = connect(this.client, this.#path);
    this.#socket = socket;
    const drop = (): void => void (socket === this.#socket && this.disconnect());
    socket.on('error', drop).on('close', drop);
    socket.on('message', (text) =>
      this.#travel(() => {
        this.#queue = this.#queue.then(() => this.#receive(socket, JSON.parse(String(text)))).catch(drop);
      }),
    );
  }

  /** Whatever was on its way, in either direction, is lost. */
  disconnect(): void {
    this.#socket?.terminate();
    this.#socket = null;
    this.#delayed = null;
    this.replica.disconnect();
  }

  /** Only the outbox survives. */
  reload(): void {
    this.disconnect();
    this.#stored.clear();
    this.replica = this.#newReplica();
  }

  /** Holds messages up, in both directions, until `release`. */
  delay(): void {
    this.#delayed ??= [];
  }

  release(): void {
    const delayed = this.#delayed ?? [];
    this.#delayed = null;
    for (const deliver of delayed) deliver();
  }

  /** Connects if need be, and resolves once the server has everything and all that it has sent is handled. */
  async settle(): Promise<void> {
    this.release();
    for (let pongs = -1; ; ) {
      this.connect();
      const done = this.replica.synced && this.replica.unsent.length === 0;
      if (done && pongs >= 0 && this.#pongs > pongs) break;
      if (!done) pongs = -1;
      else if (pongs < 0) {
        pongs = this.#pongs;
        this.#socket?.send('{"type":"ping"}');
      }
      await new Promise((resolve) => setTimeout(resolve, this.#socket ? 2 : RETRY_MS));
    }
    await this.replica.basesLoaded();
  }

  #travel(deliver: () => void): void {
    if (this.#delayed) this.#delayed.push(deliver);
    else deliver();
  }

  #newReplica(): SessionReplica {
    const bases = new Bases();
    const read = async (layer: string, ids: FeatureId[], version?: number): Promise<Feature[]> =>
      toFeatures(
        await this.client.post(`${this.#path}/layers/${layer}/features/read`, { ids, version, geometry: 'wkt' }),
      );
    const tell = (put: Unsent[], deleted: string[]): void =>
      queueMicrotask(() => {
        for (const tab of this.#tabs) if (tab !== this) tab.replica.followOutbox(put, deleted);
      });
    const replica = new SessionReplica({
      owner: this.owner,
      user: this.client.username,
      bases,
      newId: randomUUID,
      writer: () => {
        const { id: project = '', role = 'editor', layers = [] } = this.#project ?? {};
        return { access: { project, username: this.client.username, role }, layers };
      },
      head: () => this.head,
      unsent: structuredClone([...this.outbox.values()]),
      outbox: {
        put: (unsent) => {
          this.outbox.set(unsent.entry.id, unsent);
          tell([unsent], []);
        },
        delete: (id) => {
          this.outbox.delete(id);
          tell([], [id]);
        },
      },
      loadBases: (refs) => bases.fill(refs, read),
      send: (message) => {
        const socket = this.#socket;
        this.#travel(() => socket?.send(JSON.stringify(message)));
      },
    });
    replica.session.subscribe(() => {
      for (const id of replica.session.fold.blockedUndos.keys()) this.blockedUndos.add(id);
    });
    return replica;
  }

  async #load(layers: readonly string[]): Promise<void> {
    const pages = await Promise.all(
      layers.map((layer) => this.client.get(`${this.#path}/layers/${layer}/features?geometry=wkt&limit=10000`)),
    );
    for (const [at, layer] of layers.entries()) {
      for (const [key, { id }] of this.#stored) if (key === featureKey(layer, id)) this.#stored.delete(key);
      for (const feature of toFeatures(pages[at])) this.#stored.set(featureKey(layer, feature.id), feature);
    }
  }

  async #receive(socket: WebSocket, message: ServerMessage): Promise<void> {
    if (socket !== this.#socket) return;
    if (message.type === 'pong') this.#pongs++;
    if (message.type === 'ack') this.acknowledged.add(message.entry);
    if (message.type === 'commit') await this.#load(message.layers.map(({ layer }) => layer));
    if (message.type === 'commit' && this.#project) this.#project = { ...this.#project, head: message.commit };
    if (message.type === 'hello' || message.type === 'project') {
      const project: Project = await this.client.get(this.#path);
      const isKnown = ({ identity, renames }: Layer): boolean =>
        message.type === 'project' &&
        this.layers.some((old) => old.identity === identity && old.renames?.length === renames?.length);
      await this.#load(project.layers.filter((layer) => !isKnown(layer)).map(({ id }) => id));
      this.#project = project;
      this.replica.followLayers();
      if (socket === this.#socket && message.type === 'hello') this.replica.connect();
    }
    if (['commit', 'hello', 'project'].includes(message.type)) this.onLoaded();
    if ('session' in message && message.session === this.owner) this.replica.receive(message);
  }
}
