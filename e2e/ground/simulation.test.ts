import { afterAll, beforeAll, describe, expect, inject, it, onTestFailed, onTestFinished } from 'vitest';
import { Client } from '../../apps/server/src/testing/client.ts';
import { box, LOTS, readLots } from '../../apps/server/src/testing/ground.ts';
import { freePort } from '../../apps/server/src/testing/native-cluster.ts';
import { connectTo } from '../../apps/server/src/testing/other-program.ts';
import { Random, seeds } from '../../apps/server/src/testing/random.ts';
import { Teammate } from '../../apps/server/src/testing/teammate.ts';
import { startRedis } from '../support/redis.ts';
import { createProjectOn, DATABASES, newDatabaseFlags, ownSite, sharedSite } from '../support/site.ts';
import { BLOCK, draw, drawTheRest, LOT_SHAPES, merge, moveCorner, reshape, split } from './block-work.ts';
import { Surveyor } from './surveyor.ts';

const STEPS = 60;
const RULES = [
  { id: 'apart', type: 'noOverlap' },
  { id: 'whole', type: 'noGaps' },
];
const WORK = [
  [4, split],
  [2, merge],
  [2, reshape],
  [1, moveCorner],
  [2, draw],
];

/** In square metres. The width of a gap is about twice its area over its outline. */
const VERDICT = `
  with lots as (select n, ST_GeomFromText(wkt) shape from unnest($1::text[]) with ordinality as given(wkt, n))
  select bool_and(ST_IsValid(shape)) as valid,
    round(sum(ST_Area(shape))::numeric, 3)::float as area,
    round(ST_Area(ST_SymDifference(ST_Union(shape), ST_GeomFromText($2)))::numeric, 3)::float as gaps,
    (select round(coalesce(sum(ST_Area(ST_Intersection(a.shape, b.shape))), 0)::numeric, 3)::float
      from lots a join lots b on a.n < b.n and a.shape && b.shape) as overlaps
  from lots`;

/** The embedded database is part of its server's process, so it has only one. */
async function startSites(kind, stops) {
  if (kind === 'embedded' || !inject('redis')) return [await sharedSite(kind)];
  const port = await freePort();
  stops.push(await startRedis(port));
  const flags = [...(await newDatabaseFlags(kind)), '--redis-url', `redis://127.0.0.1:${port}`];
  const sites = await Promise.all([ownSite(kind, flags), ownSite(kind, flags)]);
  stops.unshift(...sites.map((site) => () => site.stop()));
  return sites;
}

describe.runIf(DATABASES.includes('native')).each(DATABASES)('on the %s database', (kind) => {
  const stops = [];
  const users = [];
  const judge = {};

  beforeAll(async () => {
    const sites = await startSites(kind, stops);
    for (const [at, name] of ['ana', 'ben', 'cem', 'dora', 'emil'].entries()) {
      const { username, token } = await sites[0].addUser(name);
      users.push(new Client(sites[at % sites.length].url, username, token));
    }
    judge.postgis = await connectTo((await newDatabaseFlags('native'))[1]);
    await judge.postgis.query('create extension if not exists postgis');
    stops.push(() => judge.postgis.end());
  });

  afterAll(async () => {
    for (const stop of stops) await stop();
  });

  async function setUp(shapes, rules = RULES) {
    const project = await createProjectOn({ addUser: async () => users[0] }, [LOTS]);
    const { owner, path, commit } = project;
    for (const { username } of users.slice(1)) await owner.put(`${path}/members/${username}`, { role: 'editor' });
    await commit(shapes.map((geometry) => ({ op: 'insert', layer: 'lots', geometry, properties: { value: 1000 } })));
    await owner.patch(`${path}/layers/lots`, { rules });
    return project;
  }

  it('of twelve claims to one plot at the same moment, one wins', async () => {
    const { owner, path } = await setUp([box(0, 0, 10, 10)]);
    for (const y of [20, 40, 60]) {
      const claims = Array.from({ length: 12 }, (_, at) => {
        const edits = [{ op: 'insert', layer: 'lots', geometry: box(at / 10, y, 10 + at / 10, y + 10) }];
        return users[at % users.length].send('POST', `${path}/commits`, { edits });
      });
      const outcomes = (await Promise.all(claims)).map(({ body }) => body.code ?? 'saved');
      expect(outcomes.sort()).toEqual([...Array(11).fill('rule_broken'), 'saved']);
    }
    expect(await readLots(owner, path)).toHaveLength(4);
  });

  // Seed 41 does edits again on pieces that doing others again has made.
  it.each([...seeds(2), 41])(
    'five people in one block leave no overlap and no gap: seed %i',
    { timeout: 180_000 },
    async (seed) => {
      const random = new Random(seed);
      // Every other seed has no rules, so doing edits again has to get it right by itself.
      const { owner, path } = await setUp(LOT_SHAPES, seed % 2 ? RULES : []);
      const project = await owner.get(path);
      const team = await Promise.all(users.map(async (user) => new Surveyor(await Teammate.join(user, path), project)));
      const log = [];
      const offline = new Set();
      const outcomes = [];
      onTestFinished(() => team.map(({ teammate }) => teammate.disconnect()));
      onTestFailed(() => console.log(log.join('\n')));

      const work = async (surveyor, make) => {
        const intent = make(surveyor, random);
        const result = await surveyor.editor.edits.attempt(() => intent);
        log.push(`${team.indexOf(surveyor)} ${JSON.stringify(intent)} ${result?.reason ?? ''}`);
      };
      const save = async (surveyor) => {
        offline.delete(surveyor);
        outcomes.push(await surveyor.save());
        log.push(`${team.indexOf(surveyor)} ${outcomes.at(-1)} at ${surveyor.teammate.head}`);
      };
      const actions = [
        [12, (surveyor) => work(surveyor, random.weighted(WORK))],
        [1, ({ teammate }) => teammate.session.undo()],
        [2, (surveyor) => offline.add(surveyor) && surveyor.teammate.disconnect()],
        [1, (surveyor) => offline.has(surveyor) || surveyor.rebase()],
        [3, save],
        [1, (surveyor) => Promise.all([...new Set([surveyor, random.pick(team), random.pick(team)])].map(save))],
      ];
      for (let step = 0; step < STEPS; step++) {
        const surveyor = random.pick(team);
        if (!offline.has(surveyor)) await surveyor.teammate.settle();
        await random.weighted(actions)(surveyor);
      }
      await Promise.all(team.map(save));
      for (const surveyor of team.slice(0, 2)) await surveyor.teammate.settle().then(() => work(surveyor, drawTheRest));
      await Promise.all(team.slice(0, 2).map(save));

      const lots = await readLots(owner, path);
      const { rows } = await judge.postgis.query(VERDICT, [lots.map(({ wkt }) => wkt), box(...BLOCK)]);
      expect(rows).toEqual([{ valid: true, area: 4800, gaps: 0, overlaps: 0 }]);
      expect(lots.reduce((sum, { value }) => sum + value, 0)).toBe(1000 * LOT_SHAPES.length);
      expect(outcomes).toContain('rebased');
    },
  );
});
