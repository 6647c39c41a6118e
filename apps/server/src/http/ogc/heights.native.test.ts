import { expect, test } from 'vitest';
import { createTestProject } from '../../testing/test-project.ts';

async function pipes() {
  const { id, owner, path, commit } = await createTestProject([
    { id: 'pipes', geometryType: 'LINESTRING Z', crs: 'EPSG:4326' },
  ]);
  await commit([{ op: 'insert', layer: 'pipes', geometry: 'LINESTRING Z (0 0 404, 1 0 NaN, 2 0 403)' }]);
  return {
    patch: (coordinates) =>
      owner.send('PATCH', `/ogc/${id}/collections/pipes/items/1`, { geometry: { type: 'LineString', coordinates } }),
    stored: async () => (await owner.get(`${path}/layers/pipes/features/1?geometry=wkt`)).geometry,
  };
}

test.each([
  ['[[0, 1, 404], [1, 0, 0], [2, 0, 403]]', 'LINESTRING Z (0 1 404, 1 0 NaN, 2 0 403)'],
  ['[[0, 0, 404], [1, 1, 0], [2, 0, 403]]', 'LINESTRING Z (0 0 404, 1 1 NaN, 2 0 403)'],
  ['[[0, 0, 404], [1, 0, 403.5], [2, 0, 403]]', 'LINESTRING Z (0 0 404, 1 0 403.5, 2 0 403)'],
])('a client that sends %s invents no height', async (coordinates, expected) => {
  const { patch, stored } = await pipes();
  await patch(JSON.parse(coordinates));
  expect(await stored()).toBe(expected);
});

test('metres that are sent as degrees are saved with a warning', async () => {
  const { headers } = await (await pipes()).patch(JSON.parse('[[567245, 5718368, 1], [567250, 5718368, 1]]'));
  expect(JSON.parse(headers.get('metes-warnings'))).toMatchObject([{ code: 'outside_crs' }]);
});
