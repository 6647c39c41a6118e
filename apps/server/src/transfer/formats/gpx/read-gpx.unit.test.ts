import { expect, test } from 'vitest';
import { readFile } from '../../../testing/read-file.ts';

const read = (content) => readFile('a.gpx', `<gpx>${content}</gpx>`);
const at = (tag, lat, content = '') => `<${tag} lat="${lat}" lon="10">${content}</${tag}>`;

test('an elevation may end in its point', async () => {
  const { shapes, values } = await read(at('wpt', 53, '<ele>12.</ele>'));
  expect(shapes).toEqual(['POINT Z (10 53 12)']);
  expect(values).toEqual([{ ele: '12' }]);
});

test.each(['', '<ele/>'])('a height given as %j stays unknown, with a warning', async (none) => {
  const { geometries, codes } = await read(`<rte>${at('rtept', 47, '<ele>1500</ele>')}${at('rtept', 48, none)}</rte>`);
  expect(geometries[0].parts[0].paths[0].points.map(([, , z]) => z)).toEqual([1500, Number.NaN]);
  expect(codes).toEqual(['dimension_added']);
});

test('a warning names what the points of a route lose', async () => {
  const { warnings } = await read(
    `<rte>${at('rtept', 53, '<name>H4</name><desc>leaks</desc>')}${at('rtept', 54)}</rte>`,
  );
  expect(warnings).toMatchObject([{ code: 'value_skipped', detail: expect.stringContaining('"name", "desc"') }]);
});

test('a second link does not replace the first', async () => {
  const { values } = await read(at('wpt', 53, '<link href="a.jpg"/><link href="b.jpg"/>'));
  expect(values).toEqual([{ link: 'a.jpg', link_2: 'b.jpg' }]);
});

test('a waypoint without a place does not stop the others', async () => {
  expect((await read(at('wpt', 53) + at('wpt', ''))).shapes).toEqual(['POINT (10 53)', null]);
});
