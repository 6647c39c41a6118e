import { expect, test, vi } from 'vitest';
import { createTestProject, PARCELS, SQUARE } from '../testing/test-project.ts';

const COUNT = 21_000;
const corners = Array.from({ length: COUNT }, (_, at) => (at * 2 * Math.PI) / COUNT).map((angle) => [
  1000 * Math.cos(angle),
  1000 * Math.sin(angle),
]);
const ring = [...corners, corners[0]];
const crossed = ring.with(100, [-2000, 0]);
const wkt = (points) => `((${points.map((point) => point.join(' ')).join(', ')}))`;
const insert = (geometry) => ({ op: 'insert', layer: 'parcels', geometry, properties: { name: 'ü' } });

test('large geometries are checked and formatted by a worker, with the same results as small ones', async () => {
  const { server, owner, path, commit } = await createTestProject([{ ...PARCELS, geometryType: 'MULTIPOLYGON' }]);
  const format = vi.spyOn(server.services.large, 'format');
  const { warnings } = await commit(
    [`POLYGON ${wkt(ring)}`, SQUARE, `POLYGON ${wkt(crossed)}`, { type: 'Polygon', coordinates: [crossed] }].map(
      insert,
    ),
  );
  expect(warnings.map(({ edit, code }) => `${edit} ${code}`)).toEqual(['2 invalid_geometry', '3 invalid_geometry']);

  const { features, next } = await owner.get(`${path}/layers/parcels/features?geometry=wkt&limit=3`);
  const formatted = [wkt(ring), SQUARE.slice('POLYGON '.length), wkt(crossed)].map((part) => `MULTIPOLYGON (${part})`);
  expect(features.map(({ geometry }, at) => geometry === formatted[at])).toEqual([true, true, true]);
  expect([next, features[2].properties.name]).toEqual(['3', 'ü']);
  const { geometry } = await owner.get(`${path}/layers/parcels/features/4`);
  expect(JSON.stringify(geometry) === JSON.stringify({ type: 'MultiPolygon', coordinates: [[crossed]] })).toBe(true);
  expect(format).toHaveBeenCalledTimes(3);
  format.mockRestore();

  const refusalOf = async (points) =>
    (await owner.send('POST', `${path}/commits`, { edits: [insert(`POLYGON ${wkt(points)}`)] })).body;
  expect(await refusalOf(corners)).toMatchObject({ status: 400, code: 'unclosed_ring' });
  await owner.patch(`${path}/layers/parcels`, { requireValid: true, precision: 0.001 });
  expect(await refusalOf(crossed)).toMatchObject({ status: 422, code: 'invalid_geometry' });
});
