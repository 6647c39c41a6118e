import { area, bounds, distanceTo, polygon } from '@metes/geometry';
import { expect, test } from 'vitest';
import { readFile } from '../../../testing/read-file.ts';

/** Spaces part the lines, and an underscore is a space. */
function read(entities, blocks = '') {
  const pairs = `0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`;
  return readFile('a.dxf', pairs.split(/\s+/).join('\n').replaceAll('_', ' ').replace('LEADER LINE', 'LEADER_LINE'));
}
const pointsOf = ({ geometries }) => geometries[0].parts[0].paths[0].points;
const LINE = '0 LINE 10 0 20 0 11 10 21 0';
const FITS = '11 0 21 0 11 10 21 10 11 20 21 0';

test.each([1, 0])('an elliptic edge of a hatch ends at its true angle, with the sense %i', async (sense) => {
  const y = (sense ? 1 : -1) * Math.sqrt(20);
  const { geometries } = await read(`0 HATCH 91 1 92 1 93 3 72 1 10 0 20 0 11 10 21 0
    72 3 10 0 20 0 11 10 21 0 40 0.5 50 0 51 45 73 ${sense} 72 1 10 ${Math.sqrt(20)} 20 ${y} 11 0 21 0 97 0 75 0`);
  expect(area(geometries[0])).toBeCloseTo(27.68, 2);
});

test.each(['0 CIRCLE 10 0 20 0 40 10', '0 ELLIPSE 10 0 20 0 11 10 21 0 40 1'])(
  'tilted, %s is an ellipse in plan',
  async (entity) => {
    const points = pointsOf(await read(`${entity} 210 0 220 -0.8660254037844386 230 0.5`));
    expect(area(polygon([points]))).toBeCloseTo(157.1, 1);
    expect(Math.max(...points.map(([, , z]) => z))).toBeCloseTo(8.66, 2);
  },
);

test('a spline of fit points is a curve through them', async () => {
  const { geometries, codes } = await read(`0 SPLINE 70 8 71 3 ${FITS}`);
  expect(distanceTo(geometries[0], [5, 6.875])).toBeCloseTo(0, 9);
  expect(distanceTo(geometries[0], [10, 10])).toBe(0);
  expect(codes).toEqual(['curve_guessed']);
});

test('a spline of fit points leaves along its tangent', async () => {
  const [, [x, y]] = pointsOf(await read(`0 SPLINE 71 3 12 0 22 3 ${FITS}`));
  expect(x / y).toBeLessThan(0.1);
});

test('a closed spline of fit points is round at its start too', async () => {
  const { geometries } = await read('0 SPLINE 70 1 71 3 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1');
  expect(bounds(geometries[0])).toEqual([-1, -1, 1, 1]);
  expect(distanceTo(geometries[0], [0.6875, -0.6875])).toBeCloseTo(0, 9);
});

test('a spline whose curve would have too many vertices is refused before it is drawn', async () => {
  await expect(read(`${LINE} 0 SPLINE ${'11 0 21 0 '.repeat(63_000)}`)).rejects.toThrow(/1000000 vertices/);
});

test('a spline without knots gets even ones', async () => {
  const layer = await read('0 SPLINE 71 3 10 0 20 0 10 3 20 5 10 7 20 5 10 10 20 0');
  expect(pointsOf(layer)).toContainEqual([5, 3.75]);
  expect(layer.codes).toEqual(['curve_guessed']);
});

test.each([
  ['0 SPLINE 71 3 40 0 10 0 20 0', 'geometry_unreadable'],
  ['0 POINT 10 1.#QNAN 20 0', 'geometry_unreadable'],
  ['0 LWPOLYLINE 10 0 20 0', 'no_geometry'],
  ['0 POINT 67 1 10 0 20 0', 'paper_space_skipped'],
])('%s is warned of, and the rest is read', async (entity, code) => {
  const { shapes, codes } = await read(`${LINE} ${entity}`);
  expect(shapes.filter(Boolean)).toEqual(['LINESTRING (0 0, 10 0)']);
  expect(codes).toEqual([code]);
});

test.each([
  [
    '0 3DFACE 10 0 20 0 30 0 11 10 21 0 31 0 12 0 22 0 32 5 13 0 23 0 33 5',
    'POLYGON Z ((0 0 0, 10 0 0, 0 0 5, 0 0 0))',
  ],
  [
    '0 MPOLYGON 70 1 10 0 20 0 91 1 92 2 73 0 72 0 93 3 10 0 20 0 10 10 20 0 10 10 20 10 76 1 11 0 21 0 99 0',
    'POLYGON ((0 0, 10 0, 10 10, 0 0))',
  ],
])('%s is a polygon', async (entity, wkt) => {
  expect((await read(entity)).shapes).toEqual([wkt]);
});

test.each([
  ['TEXT', '%%uLOT_12%%u', 'LOT 12'],
  ['TEXT', '5%%%_slope_45%%176', '5% slope 45°'],
  ['MTEXT', '12\\S1/2;_ft', '12 1/2 ft'],
  ['MTEXT', '12{\\H0.7x;\\S1#2;}', '12 1/2'],
  ['MTEXT', '120_m\\S2^_;', '120 m2'],
  ['MTEXT', '{\\fArial|b1;Caf\\U+00E9}\\Pa\\\\b', 'Café\na\\b'],
])('the %s %s reads %j', async (type, written, text) => {
  expect((await read(`0 ${type} 10 0 20 0 1 ${written}`)).values[0].Text).toBe(text);
});

test('a multileader is its text, at its place', async () => {
  const { shapes, values } = await read(`0 MULTILEADER 300 CONTEXT{ 10 4 20 4 304 MH_12 12 5 22 5
    302 LEADER{ 10 4 20 5 304 LEADER_LINE{ 10 0 20 0 305 } 303 } 301 }`);
  expect(shapes).toEqual(['POINT (5 5)']);
  expect(values[0].Text).toBe('MH 12');
});

test('a dimension is its block, where that is drawn', async () => {
  const block = '0 BLOCK 2 *D1 0 LINE 10 0 20 2 11 10 21 2 0 MTEXT 10 5 20 3 1 10.00 0 ENDBLK';
  const { shapes, values } = await read('0 DIMENSION 2 *D1 10 10 20 2 70 32 50 30', block);
  expect(shapes).toEqual(['GEOMETRYCOLLECTION (LINESTRING (0 2, 10 2), POINT (5 3))']);
  expect(values[0].Text).toBe('10.00');
});

test('a block reference keeps its insertion point, and attributes of any name', async () => {
  const insert = '0 INSERT 8 manholes 2 MH 10 100 20 200 30 12.5 50 30 0 ATTRIB 1 top 2 Layer 0 SEQEND';
  const { values } = await read(insert, `0 BLOCK 2 MH ${LINE} 0 ENDBLK`);
  expect(values[0]).toMatchObject({ InsertX: '100', InsertY: '200', InsertZ: '12.5', Rotation: '30' });
  expect(values[0]).toMatchObject({ Layer: 'manholes', Layer_2: 'top' });
});
