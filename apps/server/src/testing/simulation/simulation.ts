import type { WireFeature } from '@metes/api/features';
import type { Notice } from '@metes/api/history';
import { layersOf } from '@metes/buffer';
import { formatWkt } from '@metes/geometry';
import type { Field, Layer } from '@metes/model';
import type { Client, Reply } from '../client.ts';
import { Random } from '../random.ts';
import type { Teammate } from '../teammate.ts';
import type { TestProject } from '../test-project.ts';
import { SIMULATED_LAYERS, shapeOfSlots } from './layers.ts';
import type { Reference } from './reference.ts';
import { Work } from './work.ts';

/** A commit that no edit session made, as the reference is to repeat it. */
type Rewrite = (reference: Reference) => void;

interface Stage {
  readonly project: Pick<TestProject, 'path' | 'owner'>;
  /** The tabs of everyone's browsers. */
  readonly team: readonly Teammate[];
  restart(): Promise<void>;
  moveByBackup(): Promise<void>;
}

/** The codes with which a request may be refused, given what the admin gets up to. */
const EXPECTED = [
  'conflict',
  'read_only',
  'forbidden',
  'not_found',
  'nothing_to_revert',
  'database_unavailable',
  'shutting_down',
];

/** People and an admin doing random things, with a record of what they did. */
export class Simulation {
  readonly work: Work;
  /** By commit. */
  readonly rewrites = new Map<number, Rewrite>();
  /** Every notice that someone has been shown, by user. */
  readonly notices = new Map<string, Notice[]>();

  /** What was done, for reading a failure. */
  readonly log: string[] = [];
  readonly faults: string[] = [];
  readonly #random: Random;
  readonly #stage: Stage;
  readonly #saves: Promise<unknown>[] = [];
  #locked: string | undefined;

  constructor(seed: number, stage: Stage) {
    this.#random = new Random(seed);
    this.#stage = stage;
    this.work = new Work(this.#random);
  }

  /** Gives a layer its first features. */
  async fill(layer: Layer): Promise<void> {
    const { owner, path } = this.#stage.project;
    const planned = [1, 2].map(() => this.work.planInsert(layer));
    const edits = planned.map(({ change, meaning }) => ({
      ...change,
      id: undefined,
      geometry: formatWkt(shapeOfSlots(meaning.sets)),
    }));
    const { commit } = await owner.post(`${path}/commits`, { edits });
    const edit = { author: owner.username, meanings: planned.map(({ meaning }) => meaning) };
    this.rewrites.set(commit, (reference) => reference.save(owner.username, [edit], new Map()));
  }

  async step(): Promise<void> {
    const { work } = this;
    const teammate = this.#random.pick(this.#stage.team);
    const actions: Record<string, [weight: number, act: () => unknown]> = {
      edit: [160, () => work.edit(teammate)],
      undo: [36, () => work.undo(teammate)],
      redo: [16, () => work.redo(teammate)],
      restoreEdit: [16, () => work.restore(teammate)],
      rollBack: [6, () => work.rollBack(teammate)],
      retry: [10, () => teammate.replica.retry()],
      raceToSave: [24, () => this.#raceToSave(teammate)],
      save: [16, () => this.#save(teammate)],
      delay: [24, () => teammate.delay()],
      release: [24, () => teammate.release()],
      disconnect: [20, () => teammate.disconnect()],
      reload: [8, () => teammate.reload()],
      connect: [28, () => teammate.connect()],
      settle: [28, () => teammate.settle()],
      revert: [6, () => this.#revert(teammate.client)],
      restoreFeature: [6, () => this.#restoreFeature(teammate.client)],
      restoreValue: [8, () => this.#restoreValue(teammate.client)],
      lock: [12, () => this.#lock()],
      changeRole: [6, () => this.#changeRole(teammate.client)],
      renameField: [8, () => this.#renameField()],
      recreateLayer: [3, () => this.#recreateLayer()],
      restart: [1, () => (this.#random.next() < 0.5 ? this.#stage.restart() : this.#stage.moveByBackup())],
    };
    const [name, act] = this.#random.weighted(
      Object.entries(actions).map(([each, [weight, run]]) => [weight, [each, run] as const]),
    );
    const count = work.edits.size;
    await act();
    const made =
      work.edits.size > count
        ? ` edit-${count} ${JSON.stringify(work.edits.get(`edit-${count}`)?.meanings.map(({ op, tag, sets }) => [op, tag, op === 'insert' ? {} : sets]))}`
        : '';
    this.log.push(`tab ${this.#stage.team.indexOf(teammate)} ${name}${made}`);
    if (this.#random.next() < 0.5) await new Promise((resolve) => setTimeout(resolve, this.#random.next() * 4));
  }

  async finish(): Promise<void> {
    const { team } = this.#stage;
    await Promise.all(this.#saves);
    for (const teammate of [...team, ...team, ...team]) await teammate.settle();
    for (const { client } of team) await this.#readNotices(client);
  }

  async #readNotices(client: Client): Promise<Notice[]> {
    const { notices } = await client.get(`${this.#stage.project.path}/notices`);
    this.notices.set(client.username, [...(this.notices.get(client.username) ?? []), ...notices]);
    return notices;
  }

  #judge({ status, body }: Reply): void {
    if (status >= 300 && !EXPECTED.includes(body.code)) this.faults.push(`${status} ${JSON.stringify(body)}`);
  }

  /** Not awaited, so that edits race with it. A restart may cut it off. */
  #raceToSave(teammate: Teammate): void {
    const saving = teammate.save({ onConflict: this.#random.pick(['overwrite', 'overwrite', 'reject'] as const) });
    this.#saves.push(
      saving.then(
        (reply) => this.#judge(reply),
        () => {},
      ),
    );
  }

  /** As the page does it. Afterwards nothing that its user has made in a transaction group may be left out unsaid. */
  async #save(teammate: Teammate): Promise<void> {
    await teammate.settle();
    const { replica, session } = teammate;
    const layers = [this.#random.pick(teammate.layers).id];
    if (replica.refusedInGroups(layers, teammate.layers).length > 0) return;
    const linked = session.linkedLayers(layers, teammate.layers);
    let reply = await teammate.save({ layers, onConflict: 'reject' });
    if (reply.body.code === 'conflict') {
      const mayYield = session.user === session.owner || session.edits().every(({ author }) => author === session.user);
      if (mayYield && this.#random.next() < 0.5) await teammate.takeTheirs(reply.body.conflicts);
      reply = await teammate.save({ layers });
    }
    this.#judge(reply);
    const left = replica.refused.filter(({ entry }) =>
      layersOf(entry).some((id) => id !== 'wells' && linked.includes(id)),
    );
    if (reply.body.commit && left.length > 0)
      this.faults.push(`Commit ${reply.body.commit} saved a part of the group.`);
  }

  async #rewrite(client: Client, route: string, body: object, rewrite: Rewrite): Promise<void> {
    const reply = await client.send('POST', `${this.#stage.project.path}/${route}`, body);
    this.#judge(reply);
    if (!reply.body.commit) return;
    this.rewrites.set(reply.body.commit, rewrite);
    this.log.push(`commit ${reply.body.commit}: ${route} ${JSON.stringify(body)}`);
  }

  async #recentCommit(): Promise<number> {
    const { owner, path } = this.#stage.project;
    return Math.max(1, (await owner.get(path)).head - this.#random.pick([0, 0, 1, 2, 3]));
  }

  async #revert(client: Client): Promise<void> {
    const commit = await this.#recentCommit();
    await this.#rewrite(client, `commits/${commit}/revert`, {}, (reference) =>
      reference.revert(client.username, commit),
    );
  }

  async #restoreFeature(client: Client): Promise<void> {
    const version = await this.#recentCommit();
    const { features } = await client.get(`${this.#stage.project.path}/layers/parcels/features?version=${version}`);
    const feature = this.#random.pick<WireFeature>(features);
    if (!feature) return;
    await this.#rewrite(client, `layers/parcels/features/${feature.id}/restore`, { version }, (reference) =>
      reference.restore(client.username, String(feature.properties.tag), version),
    );
  }

  async #restoreValue(client: Client): Promise<void> {
    const notices = await this.#readNotices(client);
    const notice = this.#random.pick(
      notices.filter(({ conflict, deleted, late }) => conflict.field && conflict.field !== 'tag' && !deleted && !late),
    );
    if (!notice) return;
    const { layer, id, field, theirs } = notice.conflict;
    const path = `${this.#stage.project.path}/layers/${layer}`;
    const slot = `text${(await client.get(path)).fields.findIndex(({ name }: Field) => name === field)}`;
    const { tag } = (await client.get(`${path}/features/${id}?version=${notice.commit}`)).properties;
    await this.#rewrite(client, 'notices/restore', { ids: [notice.id] }, (reference) =>
      reference.restoreValue(client.username, tag, slot, theirs as string),
    );
  }

  async #lock(): Promise<void> {
    const { owner, path } = this.#stage.project;
    const locked = this.#random.pick([...SIMULATED_LAYERS, undefined, undefined, undefined]);
    if (this.#locked) await owner.patch(`${path}/layers/${this.#locked}`, { readOnly: false });
    if (locked) await owner.patch(`${path}/layers/${locked.id}`, { readOnly: true });
    this.#locked = locked?.id;
  }

  async #changeRole({ username }: Client): Promise<void> {
    const { owner, path } = this.#stage.project;
    const role = this.#random.pick(['viewer', 'contributor', 'editor', 'editor']);
    if (username !== owner.username) await owner.put(`${path}/members/${username}`, { role });
  }

  /** Names are few, so one field often gets the name that the other had. */
  async #renameField(): Promise<void> {
    const { owner, path } = this.#stage.project;
    const layer = `${path}/layers/${this.#random.pick(SIMULATED_LAYERS).id}`;
    const names = (await owner.get(layer)).fields.map(({ name }: Field) => name);
    const name = ['text0', 'text1', 'text2'].find((each) => !names.includes(each));
    await owner.patch(`${layer}/fields/${names[this.#random.pick([0, 1])]}`, { name });
  }

  async #recreateLayer(): Promise<void> {
    const { owner, path } = this.#stage.project;
    await owner.delete(`${path}/layers/wells`);
    await this.fill(await owner.post(`${path}/layers`, SIMULATED_LAYERS[2]));
  }
}
