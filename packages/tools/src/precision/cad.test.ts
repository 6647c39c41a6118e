import { expect, test } from 'vitest';
import { drive, layerOf, lock, rounded, verticesOf } from '../testing/drive.ts';

const road = layerOf('LINESTRING', 'LINESTRING (-20 0, -12 6)');
const drawing = (scene, type = 'LINESTRING') => drive({ a: layerOf(type), road }, scene).key('N');
const drawn = async (user) => {
  await user.rightClick();
  return rounded(verticesOf(user));
};

test('absolute coordinates show two guides and a cross, and are released by the click', async () => {
  const user = drawing();
  await user.step(lock({ x: 1.25, y: 2.5 })).move(9, 9);
  expect([user.overlays('guide').length, user.markers('target')]).toEqual([2, [[1.25, 2.5]]]);
  expect(await drawn(user.clicks([9, 9], [7, 7]))).toEqual([
    [1.25, 2.5],
    [7, 7],
  ]);
});

test('distance and angle, absolute and relative', async () => {
  const user = drawing()
    .click(0, 0)
    .step(lock({ d: 5 }))
    .click(6, 8);
  user
    .step(lock({ d: 2, a: 90 }))
    .click(9, 9)
    .key('Shift+A')
    .step(lock({ d: 1, a: -90 }))
    .click(9, 9);
  expect(await drawn(user)).toEqual([
    [0, 0],
    [3, 4],
    [3, 6],
    [4, 6],
  ]);
});

test('a relative X with a distance gives the point on the side of the pointer', async () => {
  const user = drawing()
    .click(10, 10)
    .key('Shift+X')
    .step(lock({ x: 3, d: 5 }))
    .click(20, 2);
  expect(await drawn(user)).toEqual([
    [10, 10],
    [13, 6],
  ]);
});

test('locks that contradict each other say so and place nothing', async () => {
  const user = drawing()
    .click(0, 0)
    .step(lock({ x: 9, d: 5 }))
    .click(5, 5);
  await user;
  expect([user.editor.display.hint.value, ...user.host.notices]).toEqual(
    Array(2).fill(expect.stringContaining('No position meets')),
  );
  expect(await drawn(user.key('Escape').click(5, 5))).toEqual([
    [0, 0],
    [5, 5],
  ]);
});

test('a continuous lock stays, and clicks in one spot are then no double click', async () => {
  const user = drawing()
    .click(0, 0)
    .step(lock({ d: 2 }))
    .step(({ cad }) => cad.change('d', { continuous: true }));
  expect(await drawn(user.doubleClick(20, 0).key('Shift+Enter'))).toEqual([
    [0, 0],
    [2, 0],
    [4, 0],
    [6, 0],
  ]);
});

test.each(['Ctrl', 'Alt'])('%s with a letter locks what the pointer gives', async (modifier) => {
  const user = drawing().key('Shift+D').click(0, 0).move(3, 4).key(`${modifier}+D`).click(0, 9);
  user.move(7, 2).key(`${modifier}+Y`).click(9, 9);
  expect(await drawn(user)).toEqual([
    [0, 0],
    [0, 5],
    [9, 2],
  ]);
});

test('a letter opens the panel at its field, and Ctrl+Y is redo until then', async () => {
  const user = drawing({}, 'POINT').click(1, 1).key('Ctrl+Z').key('Ctrl+Y').key('X');
  await user;
  expect([user.wkt(), user.editor.cad.enabled.value, user.editor.cad.focus.value]).toEqual([
    ['POINT (1 1)'],
    true,
    { field: 'x' },
  ]);
});

test('Z and M can be typed, also relative to the last point', async () => {
  const user = drawing({}, 'LINESTRING ZM')
    .step(lock({ z: 100, m: 1 }))
    .click(0, 0)
    .key('Shift+Z')
    .step(lock({ z: -2, m: 5 }))
    .click(4, 0);
  expect(await drawn(user)).toEqual([
    [0, 0, 100, 1],
    [4, 0, 98, 5],
  ]);
});

test('common angles catch the pointer only when it is near', async () => {
  const user = drawing({ digitizing: { commonAngle: 45 } })
    .key('Ctrl+4')
    .clicks([0, 0], [4.1, 3.9], [9, 6]);
  expect(await drawn(user)).toEqual([
    [0, 0],
    [4, 4],
    [9, 6],
  ]);
});

test('P picks perpendicular, then parallel, to a feature or to the sketch', async () => {
  const user = drawing()
    .click(0, 0)
    .key('P')
    .key('P')
    .click(-16, 3)
    .step(lock({ d: 10 }));
  await user;
  expect(user.overlays('reference')).toHaveLength(1);
  user
    .click(9, 1)
    .key('P')
    .click(4, 3)
    .step(lock({ d: 5 }))
    .click(0, 20);
  expect(await drawn(user)).toEqual([
    [0, 0],
    [8, 6],
    [5, 10],
  ]);
});

test('a direction that is picked before the first point waits for the second', async () => {
  const user = drawing().run('cad-parallel').clicks([-16, 3], [0, 0], [5, 10]);
  expect(await drawn(user)).toEqual([
    [0, 0],
    [8, 6],
  ]);
});

test('one lock and a snapped segment give their crossing', async () => {
  const user = drawing()
    .click(0, 3)
    .step(lock({ a: 0 }))
    .click(-14, 4.5);
  expect(await drawn(user)).toEqual([
    [0, 3],
    [-16, 3],
  ]);
});

test('construction points are measured from, and add nothing', async () => {
  const user = drawing({}, 'POINT')
    .key('C')
    .clicks([-20, 0], [-12, 6])
    .key('Shift+A')
    .step(lock({ d: 5, a: 90 }))
    .key('C')
    .click(-15, 20);
  await user;
  expect([user.edits().length, rounded(verticesOf(user))]).toEqual([1, [[-15, 10]]]);
});

test.each([
  ['none', true, [-12.1, 6]],
  ['project', false, [-12.1, 6]],
  ['allLayers', false, [-12, 6]],
])('the snapping of the panel can be %s', async (cadSnapping, enabled, expected) => {
  const user = drawing({ digitizing: { cadSnapping }, snapping: { enabled } }, 'POINT');
  await user.key('Shift+D').click(-12.1, 6);
  expect(verticesOf(user)).toEqual([expected]);
});

test('it says why it is off on a map in degrees', async () => {
  const user = drawing({ mapCrs: 'EPSG:4326' });
  await user.key('D');
  expect(user.host.notices).toEqual([expect.stringContaining('in degrees')]);
});

test('distances are those of the map, whatever the CRS of the layer', async () => {
  const user = drive({ a: { ...layerOf('LINESTRING'), crs: 'EPSG:4326' } });
  await user
    .key('N')
    .click(500000, 6000000)
    .step(lock({ d: 20, a: 0 }))
    .click(500050, 6000003)
    .rightClick();
  expect(rounded(verticesOf(user).map(user.editor.project.transform('EPSG:4326', 'EPSG:25832')))[1]).toEqual([
    500020, 6000000,
  ]);
});

test('a typed traverse follows the typed directions, wherever the pointer goes', async () => {
  const user = drive({ a: layerOf('LINESTRING') });
  await user.run('add-line').click(0, 0).move(-0.1, 0.1);
  for (const a of [0, 0, 90, 0]) await user.step(lock({ d: 5, a })).key('Shift+Enter');
  await user
    .step(lock({ d: 2, a: 90 }))
    .click(15, -20)
    .rightClick();
  expect(user.wkt()).toEqual(['LINESTRING (0 0, 5 0, 10 0, 10 5, 15 5, 15 7)']);
});

test('an angle typed alone keeps its direction, and a continuous one then takes the side of the pointer', async () => {
  const user = drive({ a: layerOf('LINESTRING') });
  await user
    .run('add-line')
    .click(0, 0)
    .step(lock({ a: 90 }));
  user.editor.cad.change('a', { continuous: true });
  await user.click(3, -4).click(3, -9).rightClick();
  expect(user.wkt()).toEqual(['LINESTRING (0 0, 0 4, 0 -9)']);
});
