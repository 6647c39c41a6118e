import { mkdirSync, writeFileSync } from 'node:fs';
import { editsIn } from '@metes/buffer';
import { afterAll, beforeAll, expect, it, onTestFailed, onTestFinished } from 'vitest';
import { serverAccess } from '../access/roles.ts';
import type { Client } from '../testing/client.ts';
import { seeds } from '../testing/random.ts';
import { SIMULATED_LAYERS, slotsOf, tagPrefix } from '../testing/simulation/layers.ts';
import { Reference } from '../testing/simulation/reference.ts';
import { Simulation } from '../testing/simulation/simulation.ts';
import { geometryOf, Teammate } from '../testing/teammate.ts';
import { createProjectOn } from '../testing/test-project.ts';
import type { TestServer } from '../testing/test-server.ts';
import { startTestServer } from '../testing/test-server.ts';
import { readEntries, readSessions } from './store.ts';
import { foldSession } from './stored-session.ts';

const STEPS = 100;

let server: TestServer;
let users: Client[];

beforeAll(async () => {
  server = await startTestServer();
  users = await Promise.all(['ana', 'ben', 'cem', 'dora', 'emil'].map((name) => server.addUser(name)));
});

afterAll(() => server.close());

const lists = ({ standing, setAside }) => [[...standing.keys()], [...setAside.keys()].sort()];
const byId = (features) => features.toSorted((a, b) => String(a.id).localeCompare(String(b.id)));

async function play(seed) {
  const project = await createProjectOn({ addUser: async () => users[0] }, SIMULATED_LAYERS);
  const { owner, path } = project;
  for (const { username } of users.slice(1)) await owner.put(`${path}/members/${username}`, { role: 'editor' });
  const team = [];
  const restart = async () => {
    server = await server.restart();
  };
  const moveByBackup = async () => {
    server = await server.moveByBackup();
  };
  const simulation = new Simulation(seed, { project, team, restart, moveByBackup });
  for (const layer of (await owner.get(path)).layers) await simulation.fill(layer);
  // Three share one session and two another, so edits meet both in the buffer and at commit. Ben has two tabs.
  team.push(...(await Promise.all(users.map((user, at) => Teammate.join(user, path, users[at < 3 ? 0 : 3].username)))));
  team.push(await team[1].openTab());
  onTestFailed(({ task }) => {
    mkdirSync('test-results', { recursive: true });
    writeFileSync(`test-results/simulation-${seed}.txt`, [...simulation.log, task.result.errors[0].diff].join('\n'));
  });
  onTestFinished(async () => {
    for (const teammate of team) teammate.disconnect();
    await owner.delete(path);
  });
  for (let step = 0; step < STEPS; step++) await simulation.step();
  await simulation.finish();
  return { ...project, team, simulation, ...(await owner.get(path)) };
}

/** What the sessions say was saved, in order, and the labels of what they still hold. */
async function readSessionsOf({ id, team, layers }) {
  const { db } = server.services;
  const saves = [];
  const labels = new Map();
  const standing = new Set();
  const setAside = new Set();
  for (const row of await readSessions(db, id)) {
    for (let generation = 1; generation <= row.generation; generation++) {
      const entries = await readEntries(db, row.id, generation);
      for (const edit of entries.flatMap(editsIn)) labels.set(edit.id, edit.label);
      saves.push(...entries.filter(({ type }) => type === 'saved'));
    }
    const { fold } = await foldSession(db, serverAccess(id), row);
    for (const { label } of fold.standing.values()) standing.add(label);
    for (const { edit } of fold.setAside.values()) setAside.add(edit.label);
    const members = team.filter(({ owner }) => owner === row.owner);
    for (const member of members) {
      expect(member.replica.unsent).toEqual([]);
      expect(lists(member.session.fold)).toEqual(lists(fold));
      for (const layer of layers) expect(byId(member.features(layer.id))).toEqual(byId(members[0].features(layer.id)));
    }
  }
  return {
    labels,
    standing,
    setAside,
    saves: saves.map((save) => ({ ...save, labels: save.edits.map((edit) => labels.get(edit)) })),
  };
}

/** Every layer as a commit left it, by tag, and the tag of each key. */
async function readTables({ owner, path, layers }, commit, tags) {
  const tables = new Map();
  for (const layer of layers) {
    const { features } = await owner.get(`${path}/layers/${layer.id}/features?geometry=wkt&version=${commit}`);
    for (const { id, geometry, properties } of features) {
      expect(tables.has(properties.tag), `${properties.tag} twice in commit ${commit}`).toBe(false);
      tables.set(properties.tag, slotsOf(layer, { geometry: geometryOf(geometry), properties }));
      tags.set(`${layer.id}/${id}`, properties.tag);
    }
  }
  return tables;
}

it.each(seeds(16))('the tables hold what people meant, and nobody loses anything untold: seed %i', async (seed) => {
  const played = await play(seed);
  const { team, simulation, layers, head } = played;
  const { edits } = simulation.work;
  const { saves, labels, standing, setAside } = await readSessionsOf(played);
  simulation.log.push(...saves.map(({ commit, author, labels }) => `commit ${commit}: ${author} saved ${labels}`));
  expect(simulation.faults).toEqual([]);

  const isPresent = (tag) => layers.some((layer) => tag.startsWith(tagPrefix(layer)));
  const reference = new Reference();
  const tags = new Map();
  for (let commit = 1; commit <= head; commit++) {
    const stored = await readTables(played, commit, tags);
    const save = saves.find((each) => each.commit === commit);
    if (save)
      reference.save(
        save.author,
        save.labels.map((label) => edits.get(label)),
        stored,
      );
    else simulation.rewrites.get(commit)(reference);
    const meant = [...reference.at(commit)].filter(([tag]) => isPresent(tag));
    expect(Object.fromEntries(stored), `commit ${commit}`).toEqual(Object.fromEntries(meant));
  }

  const noticesOf = (user, tag) =>
    simulation.notices.get(user).filter(({ conflict }) => tags.get(`${conflict.layer}/${conflict.id}`) === tag);
  const untold = reference.losses.filter(
    ({ commit, tag, writers }) =>
      isPresent(tag) && !writers.some((writer) => noticesOf(writer, tag).some((notice) => notice.commit === commit)),
  );
  expect(untold, 'values that were lost without a notice').toEqual([]);

  const saved = saves.flatMap((save) => save.labels);
  const refused = new Set(team.flatMap(({ replica }) => replica.refused.map(({ entry }) => entry.label)));
  const blocked = new Set(team.flatMap(({ blockedUndos }) => [...blockedUndos].map((id) => labels.get(id))));
  for (const [label, { wish, author, meanings }] of edits) {
    const saveCount = saved.filter((each) => each === label).length;
    expect(saveCount + Number(standing.has(label)), `${label} is in two places`).toBeLessThan(2);
    if (wish === 'stand') {
      expect(
        saveCount > 0 || standing.has(label) || setAside.has(label) || refused.has(label),
        `${label} is nowhere`,
      ).toBe(true);
    } else if (!blocked.has(label)) {
      expect(standing.has(label) || refused.has(label), `${label} was ${wish}, and is back`).toBe(false);
      const reached = meanings.filter(({ tag }) => saveCount > 0 && isPresent(tag) && [...tags.values()].includes(tag));
      const unsaid = reached.filter(({ tag }) => !noticesOf(author, tag).some(({ late }) => late));
      expect(unsaid, `${label} was ${wish}, and saved without a notice`).toEqual([]);
    }
  }
});
