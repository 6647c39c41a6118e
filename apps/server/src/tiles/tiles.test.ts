import { gunzipSync } from 'node:zlib';
import { EMPTY_TAG, FILLED, FULL_STROKE, PLANE_BYTES, TILE_PIXELS, TileFrameReader } from '@metes/api/overview';
import { expect, it, onTestFinished } from 'vitest';
import { serverAccess } from '../access/roles.ts';
import { requireLayer } from '../store/stored-layer.ts';
import { createTestProject, PARCELS } from '../testing/test-project.ts';
import { Overview } from './overview.ts';

/** At this zoom a pixel is one unit, and tile 0/-1 covers x and y from 0 to 256. */
const UNIT_ZOOM = 20;
const square = (x, y, size) =>
  `POLYGON ((${x} ${y}, ${x + size} ${y}, ${x + size} ${y + size}, ${x} ${y + size}, ${x} ${y}))`;
const add = (geometry, properties = {}) => ({ op: 'insert', layer: 'parcels', geometry, properties });

function reader(planes) {
  return (x, y) => {
    const pixel = (TILE_PIXELS - 1 - y) * TILE_PIXELS + x;
    return {
      kind: planes[pixel],
      filled: planes[PLANE_BYTES + pixel] >= FILLED,
      stroked: (planes[PLANE_BYTES + pixel] & FULL_STROKE) > 40,
    };
  };
}

const HOME = { z: UNIT_ZOOM, x: 0, y: -1 };

/** Reads the answer in small pieces, as a network may cut it anywhere. */
async function fetchTiles({ owner, path }, tiles) {
  const response = await fetch(`${owner.url}${path}/layers/parcels/overview/tiles`, {
    method: 'POST',
    headers: { authorization: `Bearer ${owner.token}`, 'content-type': 'application/json' },
    body: JSON.stringify({ tiles }),
  });
  const bytes = new Uint8Array(await response.arrayBuffer());
  const frameReader = new TileFrameReader();
  const frames = [];
  for (let at = 0; at < bytes.length; at += 7) frames.push(...frameReader.read(bytes.subarray(at, at + 7)));
  return frames.sort((a, b) => a.at - b.at);
}

async function fetchHome(project) {
  const [{ gzipped }] = await fetchTiles(project, [HOME]);
  return reader(gunzipSync(gzipped));
}

it('draws polygons with their holes, lines, arcs, points and what is smaller than a pixel', async () => {
  const project = await createTestProject([{ ...PARCELS, geometryType: 'GEOMETRY Z' }]);
  await project.commit(
    [
      'POLYGON Z ((10 10 1, 50 10 1, 50 50 1, 10 50 1, 10 10 1), (20 20 1, 30 20 1, 30 30 1, 20 30 1, 20 20 1))',
      'MULTILINESTRING Z ((-500 100.5 0, 500 100.5 0), (70.5 0 0, 70.5 20 0))',
      'CIRCULARSTRING Z (100 150.5 0, 150 200.5 0, 200 150.5 0)',
      'GEOMETRYCOLLECTION Z (POINT Z (200 20 5), POLYGON Z ((220.1 20.1 0, 220.3 20.1 0, 220.3 20.3 0, 220.1 20.1 0)))',
    ].map((wkt) => add(wkt)),
  );
  const at = await fetchHome(project);
  const places = [
    [15, 15],
    [25, 25],
    [10, 30],
    [128, 100],
    [70, 10],
    [150, 200],
    [150, 180],
    [200, 20],
    [220, 20],
  ];
  expect(
    places
      .map((place) => at(...place))
      .map(({ filled, stroked }) => `${filled ? 'fill' : ''}${stroked ? 'stroke' : ''}`),
  ).toEqual(['fill', '', 'fillstroke', 'stroke', 'stroke', 'stroke', '', 'fill', 'fill']);
});

it('sorts features into the classes of the style', async () => {
  const project = await createTestProject();
  await project.commit(
    [
      { name: 'a', height: 1.5 },
      { name: null, height: 7 },
      { name: 'z', height: null },
    ].map((values, at) => add(square(at * 20, 0, 20), values)),
  );
  const kinds = async (style) => {
    await project.owner.patch(`${project.path}/layers/parcels`, {
      style: { ...style, symbol: {}, classes: style.classes.map((each) => ({ ...each, symbol: {} })) },
    });
    const at = await fetchHome(project);
    return [10, 30, 50, 70].map((x) => at(x, 10).kind);
  };
  expect(
    await kinds({
      type: 'categorized',
      field: 'name',
      classes: [{ value: { odd: 1 } }, { value: null }, { value: 'a' }],
    }),
  ).toEqual([4, 3, 1, 0]);
  expect(await kinds({ type: 'graduated', field: 'height', classes: [{ max: 1.5 }, { min: 1.5 }] })).toEqual([
    2, 3, 1, 0,
  ]);
});

it('leaves no hole in a dense coverage, and after a commit draws again only where that touched', async () => {
  const { server, id, commit } = await createTestProject();
  await commit(Array.from({ length: 1600 }, (_, at) => add(square((at % 40) * 6.3, Math.floor(at / 40) * 6.3, 6.3))));
  const { db, limits } = server.services;
  const overview = new Overview(db, { ...limits, maxTileFeatures: 1000 });
  onTestFinished(() => overview.close());
  const layer = await requireLayer(db, serverAccess(id), 'parcels');
  const holes = async () => {
    const at = reader(gunzipSync((await (await overview.of(layer))(HOME)).gzipped));
    return Array.from({ length: 252 * 252 }, (_, pixel) => at(pixel % 252, Math.floor(pixel / 252))).filter(
      ({ filled }) => !filled,
    ).length;
  };
  expect([await holes(), await holes(), overview.drawCount]).toEqual([0, 0, 4]);
  await commit([add(square(5000, 5000, 1))]);
  expect([await holes(), overview.drawCount]).toEqual([0, 4]);
  await commit([{ op: 'delete', layer: 'parcels', id: 1 }]);
  expect([await holes(), overview.drawCount]).toEqual([36, 5]);
});

it('sends no pixels for a tile that is empty or that the page has', async () => {
  const project = await createTestProject();
  await project.commit([add(square(10, 10, 5)), add(square(300, 10, 9))]);
  const row = [0, 1, 2].map((x) => ({ ...HOME, x }));
  const first = await fetchTiles(project, row);
  expect(first.map(({ at, tag, gzipped }) => [at, tag === EMPTY_TAG, gzipped.length > 0])).toEqual([
    [0, false, true],
    [1, false, true],
    [2, true, false],
  ]);
  await project.commit([add(square(50, 50, 5))]);
  const again = await fetchTiles(
    project,
    row.map((tile, at) => ({ ...tile, tag: first[at].tag })),
  );
  expect(again.map(({ tag, gzipped }, at) => [tag === first[at].tag, gzipped.length > 0])).toEqual([
    [false, true],
    [true, false],
    [true, false],
  ]);
});

it('counts what is in a box up to a limit', async () => {
  const project = await createTestProject();
  await project.commit([0, 1, 2].map((at) => add(square(at * 10, 0, 5))));
  const count = async (limit) =>
    (await project.owner.post(`${project.path}/layers/parcels/overview/count`, { bbox: [0, 0, 30, 30], limit })).count;
  expect([await count(2), await count(9)]).toEqual([2, 3]);
});
