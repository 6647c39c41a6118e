import { expect, test } from 'vitest';
import { draw, drive, layerOf, SQUARE, setOption } from '../testing/drive.ts';

const label = (user) => user.overlays('label').flatMap(({ lines }) => lines);

test('measures a snapped line, area and angle on the grid, also for a viewer', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE) }, { role: 'viewer' });
  await user.run('measure-line').clicks([0.1, 0], [10, 0.1]).move(10, 4);
  expect(label(user)).toEqual(['Length 14.000 m', 'Last segment 4.000 m']);
  await draw(user.run('measure-area'), [0, 0], [10, 0], [10, 10], [0, 10]).move(30, 30);
  expect(label(user)).toEqual(['Area 100.000 m²', 'Perimeter 40.000 m']);
  await user.step(setOption('Units', 'feet'));
  expect(label(user)[0]).toBe('Area 1,076.391 ft²');
  await user.run('measure-angle').clicks([10, 0], [0, 0], [10, 10]);
  expect(label(user)).toEqual(['Angle 45.000°']);
});

test.each(['EPSG:4326', 'EPSG:3857'])('measures on the ellipsoid in %s', async (mapCrs) => {
  const user = drive({}, { mapCrs, unitsPerPixel: 1e-4 });
  const onMap = (...places) => places.map(user.editor.project.transform('EPSG:4326', mapCrs));
  // A degree of meridian from the equator, and the cell of one degree beside it.
  await draw(user.run('measure-line'), ...onMap([0, 0], [0, 1]));
  expect(label(user)).toEqual(['Length 110.574 km']);
  await draw(user.run('measure-area'), ...onMap([0, 0], [1, 0], [1, 1], [0, 1]));
  expect(label(user)[0]).toMatch(/^Area 12,308\.46\d km²$/);
  await draw(user.run('measure-line'), ...onMap([9, 60], [9.01, 60]));
  expect(label(user)).toEqual(['Length 558.000 m']);
});
