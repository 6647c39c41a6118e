import { expect, test } from 'vitest';
import { readFile } from '../../../testing/read-file.ts';

const POINT = '<Point><coordinates>10,53</coordinates></Point>';
const RING = '<LinearRing><coordinates>10,53 11,53 11,54 10,53</coordinates></LinearRing>';
const mark = (content) => `<Placemark>${content}</Placemark>`;
const folder = (name, content) => `<Folder><name>${name}</name>${content}</Folder>`;
const read = (content) => readFile('a.kml', `<kml><Document><name>Town</name>${content}</Document></kml>`);

test('HTML outside CDATA keeps its markup', async () => {
  const description = 'Size: <b>150</b> mm<br/>Owner: <a href="owners.html">City &amp; County</a>.';
  expect((await read(mark(`<description>${description}</description>`))).values).toEqual([{ description }]);
});

test('a folder is named with those around it', async () => {
  const valves = folder('Valves', mark(POINT));
  const { values } = await read(folder('Water', valves) + folder('Gas', valves) + mark(POINT));
  expect(values.map((each) => each.folder)).toEqual(['Water/Valves', 'Gas/Valves', 'Town']);
});

test('a track keeps its first and last time', async () => {
  const times = '<when>2024-05-01T08:00:00Z</when><when>2024-05-01T08:10:00Z</when>';
  const { values, codes } = await read(
    mark(`<gx:Track>${times}<gx:coord>10 53 5</gx:coord><gx:coord>11 54 6</gx:coord></gx:Track>`),
  );
  expect(values).toEqual([{ begin: '2024-05-01T08:00:00Z', end: '2024-05-01T08:10:00Z' }]);
  expect(codes).toEqual(['times_lost']);
});

test('an address, a telephone number, a snippet and untyped data are fields', async () => {
  const own = '<address>1 Mill Lane</address><phoneNumber>555 0100</phoneNumber><Snippet>Gate B</Snippet>';
  const { values } = await read(mark(`${own}<ExtendedData><depot:bays>4</depot:bays></ExtendedData>`));
  expect(values).toEqual([{ address: '1 Mill Lane', phoneNumber: '555 0100', snippet: 'Gate B', bays: '4' }]);
});

test.each([
  [
    `<MultiPolygon><Polygon><outerBoundaryIs>${RING}</outerBoundaryIs></Polygon></MultiPolygon>`,
    'MULTIPOLYGON (((10 53, 11 53, 11 54, 10 53)))',
  ],
  ['<Model><Location><longitude>10</longitude><latitude>53</latitude></Location></Model>', 'POINT (10 53)'],
  [POINT + POINT.replace('10', '11'), 'MULTIPOINT ((10 53), (11 53))'],
])('%s is a geometry', async (content, wkt) => {
  expect((await read(mark(content))).shapes).toEqual([wkt]);
});

test.each([POINT.replace('10', 'ten'), POINT.replaceAll('Point', 'Spot')])('%s is warned of', async (content) => {
  const { shapes, codes } = await read(mark(POINT) + mark(content));
  expect(shapes).toEqual(['POINT (10 53)', null]);
  expect(codes).toEqual(['geometry_unreadable']);
});
