import { geometryArgumentSchemas } from '@metes/api/geometry';
import { ROLES } from '@metes/model';
import { sql } from 'kysely';
import { afterAll, describe, expect, test } from 'vitest';
import { createApp } from '../http/app/app.ts';
import { registerRoutes } from '../http/routes.ts';
import { Client } from '../testing/client.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { sharedServer, uniqueName } from '../testing/test-server.ts';

/** From the fewest rights to the most. A `user` is signed in, and no member of the project. */
const CALLERS = ['anyone', 'user', 'viewer', 'contributor', 'editor', 'admin', 'site admin'];
const P = '/api/projects/:project';
const L = '/api/projects/:project/layers/:layer';
const OGC = '/ogc/:project/collections/:layer';
const insert = { op: 'insert', layer: 'parcels', geometry: SQUARE };
const update = { op: 'update', layer: 'parcels', id: 1 };

/** The route, the least caller who may use it, the status that they get, the body and the query. */
const ROUTES = [
  ['GET /api/health', 'anyone', 200],
  ['GET /api/openapi.json', 'anyone', 200],
  ['GET /api/docs', 'anyone', 200],
  ['GET /api/auth/status', 'anyone', 200],
  ['POST /api/auth/login', 'anyone', 400, {}],
  ['POST /api/invitations/read', 'anyone', 404, { token: 'x' }],
  ['POST /api/invitations/accept', 'anyone', 404, { token: 'x', password: 'long enough' }],
  ['GET /api/auth/me', 'user', 200],
  ['POST /api/auth/logout', 'user', 204],
  ['POST /api/auth/password', 'user', 400, {}],
  ['GET /api/tokens', 'user', 200],
  ['POST /api/tokens', 'user', 201, { name: 'script' }],
  ['DELETE /api/tokens/:id', 'user', 404],
  ['GET /api/settings', 'user', 200],
  ['PATCH /api/settings', 'user', 200, { settings: {} }],
  ['GET /api/invitations', 'user', 200],
  ['DELETE /api/invitations/:id', 'user', 404],
  ['POST /api/invitations/join', 'user', 404, { token: 'x' }],
  ['POST /api/invitations', 'admin', 201, ({ id }) => ({ project: id })],
  ['POST /api/invitations', 'site admin', 201, {}],
  ['GET /api/users', 'site admin', 200],
  ['POST /api/users', 'site admin', 201, () => ({ username: uniqueName('new'), password: 'long enough' })],
  ['PATCH /api/users/:username', 'site admin', 200, { disabled: false }],
  ['POST /api/users/:username/reset', 'site admin', 201],
  ['GET /api/tables', 'site admin', 200],
  ['GET /api/limits', 'user', 200],
  ['GET /api/crs', 'user', 200],
  ['GET /api/crs/:code', 'user', 200],
  ['POST /api/crs', 'site admin', 422, { definition: 'no CRS' }],
  ['POST /api/crs/transform', 'user', 200, { from: 'EPSG:4326', to: 'EPSG:3857', points: [[1, 2]] }],
  ['GET /api/crs/grids/:name', 'user', 404],
  ...Object.keys(geometryArgumentSchemas).map((op) => [`POST /api/geometry/${op}`, 'user', 400, []]),
  ['POST /api/geometry/:op', 'user', 404, {}],
  ['GET /api/projects', 'user', 200],
  ['POST /api/projects', 'user', 201, () => ({ id: uniqueName('new'), name: 'New', crs: 'EPSG:4326' })],
  [`GET ${P}`, 'viewer', 200],
  [`PATCH ${P}`, 'editor', 200, { settings: {}, layerOrder: [] }],
  [`PATCH ${P}`, 'admin', 200, { name: 'Other' }],
  [`PATCH ${P}`, 'admin', 200, { crs: 'EPSG:3857' }],
  [`PATCH ${P}`, 'admin', 200, { automaticTransactionGroup: false }],
  [`DELETE ${P}`, 'admin', 204],
  [`GET ${P}/members`, 'viewer', 200],
  [`PUT ${P}/members/:username`, 'admin', 200, { role: 'viewer' }],
  [`DELETE ${P}/members/:username`, 'admin', 204],
  [`GET ${P}/layers`, 'viewer', 200],
  [`POST ${P}/layers`, 'admin', 201, { id: 'new', geometryType: null }],
  [`GET ${L}`, 'viewer', 200],
  [`PATCH ${L}`, 'editor', 200, { style: null }],
  [`PATCH ${L}`, 'admin', 200, { style: null, readOnly: false }],
  [`DELETE ${L}`, 'admin', 204],
  [`POST ${L}/fields`, 'admin', 201, { name: 'new', type: 'text' }],
  [`PATCH ${L}/fields/:field`, 'admin', 200, { min: 0 }],
  [`DELETE ${L}/fields/:field`, 'admin', 200],
  [`GET ${L}/features`, 'viewer', 200],
  [`GET ${L}/features/:id`, 'viewer', 200],
  [`GET ${L}/features/:id/history`, 'viewer', 200],
  [`GET ${L}/features/:id/lineage`, 'viewer', 200],
  [`POST ${L}/check`, 'viewer', 200],
  [`GET ${P}/breaches`, 'viewer', 200],
  [`POST ${L}/features/:id/restore`, 'editor', 201, { version: 1 }],
  [`POST ${L}/features/read`, 'viewer', 200, { ids: [1] }],
  [`POST ${L}/features/query`, 'viewer', 200, {}],
  [`GET ${L}/fields/:field/values`, 'viewer', 200],
  [`POST ${L}/overview/count`, 'viewer', 200, { bbox: [0, 0, 1, 1], limit: 1 }],
  [`POST ${L}/overview/tiles`, 'viewer', 200, { tiles: [{ z: 1, x: 1, y: 1 }] }],
  ['GET /metrics', 'site admin', 200],
  [`POST ${L}/features/ids`, 'viewer', 200, {}],
  [`POST ${P}/commits`, 'contributor', 201, { edits: [insert] }],
  [`POST ${P}/commits`, 'editor', 201, { edits: [insert, { ...update, geometry: null }] }],
  [`POST ${P}/commits`, 'editor', 200, { edits: [{ ...update, properties: { name: 'x' } }], dryRun: true }],
  [`POST ${P}/commits`, 'editor', 200, { edits: [{ ...update, op: 'delete' }], dryRun: true }],
  [`GET ${P}/commits`, 'viewer', 200],
  [`GET ${P}/commits/:commit`, 'viewer', 200],
  [`GET ${P}/commits/:commit/changes`, 'viewer', 200],
  [`POST ${P}/commits/:commit/revert`, 'editor', 200, { dryRun: true }],
  [`POST ${P}/imports`, 'contributor', 400, {}, '?layer=parcels'],
  [`POST ${P}/imports`, 'admin', 201, { type: 'Point', coordinates: [8, 50] }],
  [`POST ${P}/imports/preview`, 'contributor', 200, { type: 'Point', coordinates: [8, 50] }],
  [`DELETE ${P}/imports/preview/:upload`, 'contributor', 204],
  [`GET ${L}/export`, 'viewer', 200, undefined, '?format=csv'],
  [`POST ${L}/export`, 'viewer', 200, { format: 'csv', ids: [1] }],
  [`GET ${P}/notices`, 'viewer', 200],
  [`POST ${P}/notices/dismiss`, 'viewer', 204, {}],
  [`POST ${P}/notices/restore`, 'editor', 404, { ids: [0] }],
  [`GET ${P}/sessions`, 'viewer', 200],
  [`POST ${P}/sessions/:owner/save`, 'contributor', 400, { layers: 7 }],
  [`POST ${P}/cancellations`, 'viewer', 200, { key: 'k' }],
  [`DELETE ${P}/sessions/:owner`, 'admin', 404],
  ...['', '/', '/api', '/conformance', '/collections'].map((path) => [`GET /ogc/:project${path}`, 'viewer', 200]),
  ...['', '/schema', '/feature-schema', '/items', '/items/:id'].map((path) => [`GET ${OGC}${path}`, 'viewer', 200]),
  ...['/items', '/items/:id'].map((path) => [`OPTIONS ${OGC}${path}`, 'viewer', 200]),
  [`POST ${OGC}/items`, 'contributor', 201, { type: 'Feature' }],
  [`PUT ${OGC}/items/:id`, 'editor', 204, { type: 'Feature', properties: { name: 'put' } }],
  [`PATCH ${OGC}/items/:id`, 'editor', 204, { properties: { name: 'patched' } }],
  [`DELETE ${OGC}/items/:id`, 'editor', 204],
  // Without an upgrade. The socket's messages have their own table, beside its code.
  [`GET ${P}/live`, 'viewer', 404],
];

async function setUp() {
  const project = await createTestProject();
  const { server, owner, addMember } = project;
  await project.commit([insert]);
  const members = await Promise.all(['viewer', 'contributor', 'editor'].map(addMember));
  return {
    ...project,
    other: await server.addUser(),
    callers: [new Client(server.url), await server.addUser(), ...members, owner, server.admin],
  };
}

const shared = await setUp();

test('the table has every route', async () => {
  const app = await createApp({});
  const routes = new Set();
  app.addHook('onRoute', ({ method, url }) => {
    for (const each of [method].flat()) if (each !== 'HEAD' && url !== '/*') routes.add(`${each} ${url}`);
  });
  await registerRoutes(app, (await sharedServer()).services);
  await app.close();
  expect(new Set(ROUTES.map(([route]) => route))).toEqual(routes);
});

function pathOf(template, project) {
  const named = {
    project: project.id,
    layer: 'parcels',
    field: 'height',
    commit: 1,
    code: 'EPSG:4326',
    op: 'unknown',
    id: template.includes(':project') ? 1 : 0,
    username: project.other.username,
    owner: project.other.username,
  };
  return template.replace(/:(\w+)/g, (_, name) => named[name]);
}

test.each(ROUTES)('%s takes at least: %s', async (route, least, allowed, body, query = '') => {
  const [method, template] = route.split(' ');
  const isDestructive = route.endsWith('logout') || (method === 'DELETE' && template.includes(':project'));
  const project = isDestructive ? await setUp() : shared;
  const path = pathOf(template, project) + query;
  const rank = CALLERS.indexOf(least);
  const statuses = [];
  // Those above the least caller repeat the request only where that changes nothing.
  for (const caller of project.callers.slice(0, allowed === 200 && !isDestructive ? undefined : rank + 1)) {
    statuses.push((await caller.send(method, path, typeof body === 'function' ? body(project) : body)).status);
  }
  const refusals = [401, least === 'site admin' ? 403 : 404, 403, 403, 403, 403];
  expect(statuses).toEqual(statuses.map((_, at) => (at < rank ? refusals[at] : allowed)));
});

// The guard is the same on both databases.
const onPostgres = 'url' in shared.server.database ? describe : () => {};

onPostgres('rights that are lost while a request runs', async () => {
  const project = await setUp();
  const { db } = project.server.services;
  const userId = (name) => sql`(select id from metes.users where username = ${name})`;
  /** Whom it can befall, the statement, and the status that follows. */
  const LOSSES = [
    [CALLERS, (name) => sql`delete from metes.tokens where user_id = ${userId(name)}`, 401],
    [CALLERS, (name) => sql`update metes.users set disabled = true where username = ${name}`, 401],
    [ROLES, (name) => sql`delete from metes.members where user_id = ${userId(name)}`, 404],
    [ROLES.slice(1), (name) => sql`update metes.members set role = 'viewer' where user_id = ${userId(name)}`, 403],
    [['site admin'], (name) => sql`update metes.users set admin = false where username = ${name}`, 403],
  ];
  let planned = {};
  const app = await createApp({});
  await registerRoutes(app, project.server.services);
  for (const moment of ['preParsing', 'preHandler'])
    app.addHook(moment, async () => void (await planned[moment]?.execute(db)));
  afterAll(() => app.close());

  const stored = async () => {
    const { members, ...rest } = await project.owner.get(project.path);
    return { ...rest, other: members.find(({ username }) => username === project.other.username) };
  };

  async function expectRefusals(moment, [route, least, , body, query = '']) {
    const [method, template] = route.split(' ');
    const before = await stored();
    for (const [, loss, status] of LOSSES.filter(([callers]) => callers.includes(least))) {
      const { username, token } = await (ROLES.includes(least) ? project.addMember(least) : project.server.addUser());
      await sql`update metes.users set admin = ${least === 'site admin'} where username = ${username}`.execute(db);
      planned = { [moment]: loss(username) };
      const reply = await app.inject({
        method,
        url: pathOf(template, project) + query,
        headers: { authorization: `Bearer ${token}` },
        payload: typeof body === 'function' ? body(project) : body,
      });
      expect(reply.statusCode, loss(username).compile(db).sql).toBe(status);
    }
    expect(await stored()).toEqual(before);
  }

  const withBodies = ROUTES.filter(([route, least]) => least !== 'anyone' && !/^(GET|OPTIONS)/.test(route));
  test.each(withBodies)('%s (%s) is refused after a slow body', (...row) => expectRefusals('preParsing', row));

  // These store nothing, and answer without a transaction.
  const isIdle = /\/overview\/|\/crs\/transform|^DELETE .*\/preview\//;
  const working = withBodies.filter(([route, , status]) => status < 300 && !isIdle.test(route));
  test.each(working)('%s (%s) is refused in its transaction', (...row) => expectRefusals('preHandler', row));
});

/** Commits 1 to 4 add two features, move the first, rename it, and delete the second. */
const WRITES = [
  ['insert', 'commits', { edits: [insert] }],
  [
    'insert',
    'commits',
    {
      edits: [
        { ...insert, id: 'new-1' },
        { ...update, id: 'new-1', geometry: null, properties: { name: 'x' } },
      ],
    },
  ],
  ['insert', 'commits/4/revert', {}],
  ['insert', 'layers/parcels/features/2/restore', {}],
  ['insert updateAttributes', 'commits', { edits: [{ ...update, id: 2, properties: { name: 'x' } }] }],
  ['updateGeometry', 'commits', { edits: [{ ...update, geometry: SQUARE }] }],
  ['updateGeometry', 'commits/2/revert', {}],
  ['updateAttributes', 'commits', { edits: [{ ...update, properties: { name: 'x' } }] }],
  ['updateAttributes', 'commits/3/revert', {}],
  ['updateAttributes', 'layers/parcels/features/1/restore', { version: 2 }],
  ['updateGeometry updateAttributes', 'layers/parcels/features/1/restore', { version: 1 }],
  ['delete', 'commits', { edits: [{ ...update, op: 'delete' }] }],
  ['delete', 'commits/1/revert', {}],
];

test.each(['insert', 'updateGeometry', 'updateAttributes', 'delete', 'readOnly'])(
  'the setting %s binds every write, even of a site admin',
  async (setting) => {
    const { server, owner, path, commit } = await createTestProject();
    await commit([insert, insert]);
    for (const change of [{ geometry: null }, { properties: { name: 'a' } }, { op: 'delete', id: 2 }])
      await commit([{ ...update, ...change }]);
    await owner.patch(
      `${path}/layers/parcels`,
      setting === 'readOnly' ? { readOnly: true } : { capabilities: { [setting]: false } },
    );
    for (const [needs, route, body] of WRITES) {
      const { status } = await server.admin.send('POST', `${path}/${route}`, { ...body, dryRun: true });
      expect(status, `${route} ${JSON.stringify(body)}`).toBe(
        setting === 'readOnly' || needs.split(' ').includes(setting) ? 403 : 200,
      );
    }
  },
);
