import { expect, test } from 'vitest';
import { readFile } from '../../../testing/read-file.ts';

const GRID = 'name,Easting,Northing\nA,"530,125","180,250"\nB,"531,000","181,500"\n';

test.each([
  ['the other axis', 'Easting,Northing\n"565,125","5,934,250"\n', {}, 'POINT (565125 5934250)'],
  ['the other axis, with points', 'x;y\n565.125;5.934.250\n', {}, 'POINT (565125 5934250)'],
  ['a late row', `x,y\n${'"530,125","180,250"\n'.repeat(60)}"530,125.5",7\n`, {}, 'POINT (530125 180250)'],
  ['another column', 'x,y,depth\n"530,125","180,250",1.5\n', {}, 'POINT (530125 180250)'],
  ['the option for points', GRID, { decimal: 'point' }, 'POINT (530125 180250)'],
  ['the option for commas', GRID, { decimal: 'comma' }, 'POINT (530.125 180.25)'],
  ['the coordinates before the option', 'x,y\n565.125,12.5\n', { decimal: 'comma' }, 'POINT (565.125 12.5)'],
  ['semicolons', 'x;y\n530,125;180,250\n', {}, 'POINT (530.125 180.25)'],
  ['custom', 'x,y\n530.125,180.250\n', {}, 'POINT (530.125 180.25)'],
  ['the range of degrees', 'lon,lat\n"8,125","50,250"\n', {}, 'POINT (8.125 50.25)'],
])('the decimal mark of coordinates is settled by %s', async (_, csv, options, wkt) => {
  expect((await readFile('a.csv', csv, options)).shapes[0]).toBe(wkt);
});

test('coordinates whose commas nothing explains are asked about', async () => {
  await expect(readFile('a.csv', GRID)).rejects.toThrow(/Row 2: the coordinate "530,125".*decimal=point/);
});

test.each([
  ['Latitude (S),Longitude (W)\n33.4,70.6', 'POINT (-70.6 -33.4)', 2],
  ['Lat [°N],Lon (degrees west)\n33.4,70.6', 'POINT (-70.6 33.4)', 1],
  ['Latitude (S),Longitude (W)\n-33.4,70.6 E', 'POINT (70.6 -33.4)', 0],
  ['Latitude (N/S),Longitude (E/W)\n33.4,70.6', 'POINT (70.6 33.4)', 0],
])('the hemispheres of %j are heeded', async (csv, wkt, warned) => {
  const { shapes, codes } = await readFile('a.csv', csv);
  expect(shapes).toEqual([wkt]);
  expect(codes.filter((code) => code === 'hemisphere_in_name')).toHaveLength(warned);
});

test.each([
  ['Point,Northing,Easting,Elevation,Description\n1,5000.000,1000.000,101.25,IP\n', undefined],
  ['1,5000.000,1000.000,101.25,IP\n', 'PNEZD'],
  ['1\t1000.000\t5000.000\t101.25\tIP\n', 'penzd'],
  ['1;5000,000;1000,000;101,25;IP\n', 'PNEZD'],
  ['Job 12\nP,N,E,Z,D\n1,5000.000,1000.000,101.25,IP\n', 'PNEZD'],
])('the survey points %j have their elevation as Z', async (csv, columns) => {
  const { shapes, values } = await readFile('a.txt', csv, { columns });
  expect(shapes).toEqual(['POINT Z (1000 5000 101.25)']);
  expect(values[0]).toMatchObject({ Point: '1', Description: 'IP' });
});

test('a survey point file is not read until its order is given', async () => {
  await expect(readFile('a.csv', '1,5000.000,1000.000,101.25,IP\n')).rejects.toThrow(/columns=PNEZD/);
});

test('a row with broken WKT keeps its values', async () => {
  const { shapes, values, warnings } = await readFile('a.csv', 'wkt,n\nPOINT (1 2),1\nPOINT (1,2\n');
  expect(shapes).toEqual(['POINT (1 2)', null]);
  expect(values[1]).toEqual({ n: '2' });
  expect(warnings).toMatchObject([{ code: 'geometry_unreadable', detail: expect.stringMatching(/^Row 3: /) }]);
});

test.each([
  ['a.tab', '!table\n!version 300\n!charset WindowsLatin1\n'],
  ['a.mif', 'Version 300\nCharset "WindowsLatin1"\n'],
])('%s is refused as MapInfo', async (name, text) => {
  await expect(readFile(name, text)).rejects.toThrow(/MapInfo/);
});
