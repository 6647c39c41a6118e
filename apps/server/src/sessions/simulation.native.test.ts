import { isDraftId } from '@metes/model';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { serverAccess } from '../access/roles.ts';
import { SIMULATED_LAYERS, Simulation, WITNESSES } from '../testing/simulation.ts';
import { Teammate } from '../testing/teammate.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { startTestServer, type TestServer } from '../testing/test-server.ts';
import { readSessions } from './store.ts';
import { foldSession } from './stored-session.ts';

const SEEDS = Number(process.env.METES_SEEDS ?? 24);
const FIRST_SEED = Number(process.env.METES_FIRST_SEED ?? 1);
const STEPS = 80;
let server: TestServer;

beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

const lists = ({ standing, setAside }) => [[...standing.keys()], [...setAside.keys()].sort()];
const byId = (features) => features.toSorted((a, b) => String(a.id).localeCompare(String(b.id)));

it.each(Array.from({ length: SEEDS }, (_, at) => FIRST_SEED + at))(
  'five clients converge and lose nothing, seed %i',
  async (seed) => {
    const { id: project, owner, path, addMember, commit } = await createTestProject(SIMULATED_LAYERS, server);
    await commit([1, 2, 3].map(() => ({ op: 'insert', layer: 'parcels', geometry: SQUARE })));
    const users = [owner];
    while (users.length < 5) users.push(await addMember('editor'));
    // Three share one session and two another, so edits meet both in the buffer and at commit.
    const team = await Promise.all(users.map((user, at) => Teammate.join(user, path, users[at < 3 ? 0 : 3].username)));
    onTestFinished(async () => {
      for (const teammate of team) teammate.disconnect();
      await owner.delete(path);
    });
    const simulation = new Simulation(seed, team, async () => {
      server = await server.restart();
    });
    for (let step = 0; step < STEPS; step++) await simulation.step();
    expect((await simulation.finish()).filter((answer) => answer !== 'saved' && answer !== 'conflict')).toEqual([]);

    const held = new Set();
    const { db } = server.services;
    for (const row of await readSessions(db, project)) {
      const { fold } = await foldSession(db, serverAccess(project), row);
      const members = team.filter((teammate) => teammate.owner === row.owner);
      for (const id of lists(fold).flat()) held.add(id);
      for (const teammate of members) {
        expect([teammate.outbox.size, lists(teammate.session.fold)]).toEqual([0, lists(fold)]);
        expect(byId(teammate.features('parcels'))).toEqual(byId(members[0].features('parcels')));
        for (const layer of WITNESSES) {
          const unsaved = teammate.features(layer).filter(({ id }) => isDraftId(id));
          expect(unsaved.map(({ properties }) => properties.name).sort()).toEqual(
            [...fold.standing.values()].map(({ label }) => label).sort(),
          );
        }
      }
    }

    const read = async (layer, query = '') => (await owner.get(`${path}/layers/${layer}/features${query}`)).features;
    const saved = async (layer) =>
      (await read(layer)).map(({ properties, version }) => [properties.name, version]).sort();
    const witnessed = await saved(WITNESSES[0]);
    const commitOf = new Map(witnessed);
    expect([await saved(WITNESSES[1]), commitOf.size]).toEqual([witnessed, witnessed.length]);
    for (const { id, label, changes } of simulation.edits) {
      const places = Number(commitOf.has(label)) + Number(held.has(id));
      expect(places, label).toBeOneOf(simulation.takenBack.has(id) ? [0, 1] : [1]);
      // What a saved edit wrote to a parcel is in the history, unless a later edit of the same commit replaced it.
      const [change] = changes;
      if (!commitOf.has(label) || change.op !== 'update' || isDraftId(change.id) || change.fields.length === 0)
        continue;
      const parcel = (await read('parcels', `?version=${commitOf.get(label)}`)).find((each) => each.id === change.id);
      if (parcel) expect(commitOf.get(parcel.properties[change.fields[0][0]]), label).toBe(commitOf.get(label));
    }
  },
);
