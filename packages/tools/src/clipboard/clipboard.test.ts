import { formatValue } from '@metes/model';
import { expect, test } from 'vitest';
import { drive, layerOf, rounded, SQUARE, verticesOf } from '../testing/drive.ts';

const fields = [
  { name: 'name', type: 'text' },
  { name: 'number', type: 'integer', unique: true },
  { name: 'height', type: 'real' },
];
const lot = { wkt: SQUARE, properties: { name: '=SUM(A1), "x"', number: 7, height: -1.5 } };
const parcels = { ...layerOf('POLYGON', lot), fields };
const values = (user) => user.features().map(({ properties }) => properties);

function holding(text, target = { ...layerOf('POINT'), fields }) {
  const user = drive({ target });
  user.host.clipboard = text;
  return user;
}

test('copies CSV with WKT in which text cannot run as a formula, and reads it back the same', async () => {
  const user = drive({ parcels });
  await user.click(5, 5).key('Ctrl+C');
  expect(user.host.clipboard).toBe(`wkt_geom,name,number,height\n"${SQUARE}","'=SUM(A1), ""x""",7,-1.5`);
  const other = holding(user.host.clipboard.replaceAll('\n', '\r\n'), { ...parcels, features: [] });
  await other.key('Ctrl+V');
  expect([other.wkt(), values(other)]).toEqual([[SQUARE], [lot.properties]]);
});

test('a copy beside its original leaves unique values behind, and a cut feature keeps them', async () => {
  const user = drive({ parcels });
  await user.click(5, 5).key('Ctrl+C').key('Ctrl+V');
  expect(values(user).map(({ number }) => number)).toEqual([7, null]);
  expect(user.editor.selection.features('parcels')).toEqual([user.features()[1]]);
  await user.key('Ctrl+Z').click(5, 5).key('Ctrl+X').key('Ctrl+V');
  expect([values(user), user.edits()]).toEqual([[lot.properties], ['Cut 1 feature', 'Paste 1 feature']]);
});

test('matches fields by name, converts values and geometry, and names what did not fit', async () => {
  const lines = {
    ...layerOf('LINESTRING Z'),
    fields: [
      { name: 'NAME', type: 'integer' },
      { name: 'number', type: 'text' },
      { name: 'other', type: 'text' },
    ],
  };
  const user = drive({ parcels, lines });
  await user.click(5, 5).key('Ctrl+C').activate('lines').key('Ctrl+V');
  expect(user.wkt()).toEqual(['LINESTRING Z (0 0 0, 10 0 0, 10 10 0, 0 10 0, 0 0 0)']);
  expect(values(user)).toEqual([{ NAME: null, number: '7' }]);
  expect(user.host.notices.at(-1)).toBe('Some pasted values do not fit "NAME", and were left out.');
});

test('converts the CRS between layers', async () => {
  const user = drive({
    marks: layerOf('POINT', 'POINT (500000 0)'),
    degrees: { ...layerOf('POINT'), crs: 'EPSG:4326' },
  });
  await user
    .step(({ selection }) => selection.select('marks', [1]))
    .key('Ctrl+C')
    .activate('degrees')
    .key('Ctrl+V');
  expect(rounded(verticesOf(user))).toEqual([[9, 0]]);
});

test.each([
  [
    'WKT on several lines',
    'POINT (1 2)\r\n\r\nmultipoint (\n(3 4),\n(5 6))\n',
    [
      [1, 2],
      [3, 4],
      [5, 6],
    ],
  ],
  ['EWKT', 'SRID=4326;POINT (9 0)', [[500_000, 0]]],
  ['the tabs of QGIS', '\uFEFFwkt_geom\tName\nPoint (1 2)\ta\n\n', [[1, 2]]],
  ['a lone column', 'geometry\nPOINT (1 2)', [[1, 2]]],
  ['semicolons', 'name;WKT\na;"POINT (1 2)"', [[1, 2]]],
  [
    'GeoJSON in degrees',
    '{"type":"Feature","properties":null,"geometry":{"type":"Point","coordinates":[9,-80]}}',
    [[500_000, expect.closeTo(-8_881_586, -1)]],
  ],
  ['GeoJSON that cannot be degrees', '{"type":"Point","coordinates":[500000,20]}', [[500_000, 20]]],
])('pastes %s', async (_, text, positions) => {
  const user = holding(text);
  user.look([400_000, 100], 1);
  await user.key('Ctrl+V');
  expect(user.features().map((_, at) => rounded(verticesOf(user, 'target', at))[0])).toEqual(positions);
  expect(user.edits()).toHaveLength(1);
});

test.each([
  ['Dear Sir', /holds no WKT/],
  ['{"type": "Point"', /not valid JSON/],
  ['wkt\nPOINT (1 2)\nPOINT (1)', /^Row 2 of the clipboard/],
  ['SRID=9999;POINT (1 2)', /EPSG:9999/],
  ['name', /no features/],
  [null, /Press Ctrl\+V/],
])('refuses %j whole, naming the cause', async (text, cause) => {
  const user = holding(text);
  await user.key('Ctrl+V');
  expect([user.edits(), user.host.notices]).toEqual([[], [expect.stringMatching(cause)]]);
});

const LOT = 'POINT (567245 5718368)';

/** A page that has only what the browser kept of the copy. */
async function reloadedWith(target) {
  const first = drive({ marks: layerOf('POINT', LOT) });
  await first.step(({ selection }) => selection.select('marks', [1])).key('Ctrl+C');
  const user = holding(first.host.clipboard, target);
  user.host.note = first.host.note;
  return { user };
}

test('a copy keeps its CRS over a reload', async () => {
  const { user } = await reloadedWith({ ...layerOf('POINT'), crs: 'EPSG:4326' });
  await user.key('Ctrl+V');
  expect(verticesOf(user)).toEqual([[expect.closeTo(9.9712, 3), expect.closeTo(51.612, 3)]]);
});

test.each([
  ['metres into degrees', LOT, { ...layerOf('POINT'), crs: 'EPSG:4326' }, /no longitude/],
  ['degrees into metres', 'POINT (9 51)', layerOf('POINT', LOT), /looks like a longitude/],
])('pasting %s asks first', async (_, text, target, message) => {
  const user = holding(text, target);
  await user.answer(null).key('Ctrl+V');
  expect(user.host.asked).toMatchObject([{ kind: 'confirm', request: { message: expect.stringMatching(message) } }]);
  expect(user.edits()).toEqual([]);
  await user.key('Ctrl+V');
  expect(user.edits()).toHaveLength(1);
});

test.each([
  ['name,x,y\nA,1.5,2\nB,3,4', 'POINT', ['POINT (1.5 2)', 'POINT (3 4)']],
  ['name;Rechtswert;Hochwert;Z\nA;1,5;2;7\nB;3;4;', 'POINT Z', ['POINT Z (1.5 2 7)', 'POINT Z (3 4 NaN)']],
  ['lat\tlon\n0\t9', 'POINT', [expect.stringMatching(/^POINT \((500000|499999\.9)/)]],
])('pastes %j as points', async (text, type, points) => {
  const user = holding(text, { ...layerOf(type), fields });
  await user.key('Ctrl+V');
  expect(user.wkt()).toEqual(points);
});

test('names a coordinate that is none', async () => {
  const user = holding('name,x,y\nA,1,2\nB,3 m,4');
  await user.key('Ctrl+V');
  expect(user.host.notices).toEqual(['Row 2 of the clipboard: "3 m" in "x" is not a coordinate.']);
});

test('GeoJSON loses no digit of a long number', async () => {
  const properties = '{"number": 617700169958293503, "name": 617700169958293503, "doc": {"h3": 617700169958293503}}';
  const user = holding(`{"type": "Feature", "geometry": null, "properties": ${properties}}`, {
    ...layerOf('POINT'),
    fields: [...fields, { name: 'doc', type: 'json' }],
  });
  await user.key('Ctrl+V');
  const [{ number, name, doc }] = values(user);
  expect([number, name, formatValue(doc)]).toEqual([
    '617700169958293503',
    '617700169958293503',
    '{"h3":617700169958293503}',
  ]);
});

test('exchanges text with QGIS, which parts it by tabs and writes NULL', async () => {
  const user = holding('wkt_geom\tname\tnumber\tdepth\nPoint (1 2)\t"Old" mill\tNULL\t3');
  await user.key('Ctrl+V').run('copy-features-tabs');
  expect(user.host.notices[0]).toMatch(/has no field for "depth"/);
  expect(user.host.clipboard).toBe('wkt_geom\tname\tnumber\theight\nPOINT (1 2)\t"""Old"" mill"\t\t');
});
