import { expect, test } from 'vitest';
import { line, openSurvey, ring, stored } from './survey.ts';

//  +-------+-------+
//  | west  / east  |
//  +--+---+---+----+   a crooked south side
//     :   new   :
const WEST = [
  [-30, 0.137],
  [-17.211, -2.903],
  [0.317, 0.519],
  [3.071, 20.303],
  [-30, 20],
];
const EAST = [
  [0.317, 0.519],
  [14.883, 3.207],
  [30, 0.411],
  [30, 20],
  [3.071, 20.303],
];
const parcels = [ring(...WEST), ring(...EAST)];

async function confirmForm(page) {
  await page.getByRole('dialog').getByLabel('name').fill('New');
  await page.keyboard.press('Enter');
}

test('traces a parcel along its neighbours', async () => {
  const { map, keys, save } = await openSurvey({ parcels });
  await keys('n', 't');
  await map.click([-29.6, -0.3], [29.5, 0.8], [30, -20], [-30, -20]);
  await map.rightClick([0, -30]);
  await confirmForm(map.page);
  const [west, east, added] = await save('parcels');
  expect(added.slice(0, 5)).toEqual([...west.slice(0, 3), ...east.slice(1, 3)]);
  expect(added).toHaveLength(8);
});

test('moves a shared boundary, and edits a shared vertex in the vertex editor', async () => {
  const { map, keys, save } = await openSurvey({ parcels });
  await map.button('Enable topological editing').click();
  await keys('v');
  await map.click([1, 5.5], [6, 5.5]);
  await map.rightClick([-10, 10]);
  await map.page.getByLabel('y of vertex 3').fill('6000025,5');
  await keys('Enter');
  const [west, east] = await save('parcels', 2);
  expect([west[2], west[3]]).toEqual([east[0], east[4]]);
  expect(west[2][0]).toBeCloseTo(stored(WEST[2])[0] + 5, 0);
  expect(west[3][1]).toBe(6000025.5);
  expect([west[0], west[1], west[4]]).toEqual([WEST[0], WEST[1], WEST[4]].map(stored));
});

test('draws a 20 m by 12 m building parallel to a road from typed values', async () => {
  const { map, keys, save } = await openSurvey({
    buildings: [ring([-35, 25], [-30, 25], [-30, 30])],
    roads: [line([-32, -30], [32, -6])],
  });
  await keys('n');
  await map.click([-15, -10]);
  await keys('p', 'p');
  await map.click([0, -18]);
  await keys('d', '20', 'Enter');
  await map.click([10, 0]);
  await keys('Shift+A', 'd', '12', 'a', '90', 'Enter');
  await map.click([0, 15]);
  await keys('d', '20', 'a', '90', 'Shift+Enter');
  await map.rightClick([-25, 15]);
  await confirmForm(map.page);
  const [, building] = await save('buildings');
  const bearing = Math.atan2(24, 64);
  const sides = building.slice(1).map(([x, y], i) => [x - building[i][0], y - building[i][1]]);
  const alongAndAcross = sides.map(([x, y]) => [
    x * Math.cos(bearing) + y * Math.sin(bearing),
    y * Math.cos(bearing) - x * Math.sin(bearing),
  ]);
  expect(alongAndAcross).toEqual(
    [
      [20, 0],
      [0, 12],
      [-20, 0],
      [0, -12],
    ].map((side) => side.map((value) => expect.closeTo(value, 7))),
  );
});

test('on a tablet the map is as wide as the window, and a finger draws, steps back, finishes and holds Shift', async () => {
  const { map, save } = await openSurvey({ parcels }, { hasTouch: true, viewport: { width: 820, height: 800 } });
  const frame = await map.page.getByRole('application').boundingBox();
  expect(frame.width).toBe(820);
  await map.button('Add polygon feature').tap();
  // Where the Cancel button is about to appear.
  await map.page.touchscreen.tap(frame.width / 2 - 104, frame.y + 36);
  await map.button('Step back').tap();
  for (const place of [
    [-29.6, 0],
    [-17, -3],
    [-17, -20],
    [10, -25],
  ])
    await map.page.touchscreen.tap(...(await map.pixel(place)));
  await map.button('Step back').tap();
  await map.button('Finish').tap();
  await confirmForm(map.page);
  const [west, , added] = await save('parcels');
  expect([added.length, added[0], added[1]]).toEqual([4, west[0], west[1]]);

  await map.run('Select features');
  await map.button('Shift').tap();
  for (const place of [
    [-20, 10],
    [10, 10],
  ])
    await map.page.touchscreen.tap(...(await map.pixel(place)));
  await map.sees('1 of 2 selected');
  expect(await map.page.getByRole('application').boundingBox()).toEqual(frame);
  await map.button('Layers: parcels').tap();
  await map.button('parcels').tap();
  await map.panel('Layers').waitFor({ state: 'hidden' });
});

test('a pen streams a line without moving the map', async () => {
  const { map, keys, save } = await openSurvey({ roads: [line([-30, 25], [30, 25])] });
  const devtools = await map.page.context().newCDPSession(map.page);
  const pen = async (type, place) => {
    const [x, y] = await map.pixel(place);
    await devtools.send('Input.dispatchMouseEvent', {
      type,
      x,
      y,
      button: 'left',
      buttons: type === 'mouseReleased' ? 0 : 1,
      clickCount: 1,
      pointerType: 'pen',
    });
  };
  const stroke = [
    [0, 0],
    [3, 1],
    [6, 4],
    [9, 9],
  ];
  await keys('r');
  await pen('mousePressed', stroke[0]);
  for (const place of stroke.slice(1)) await pen('mouseMoved', place);
  await pen('mouseReleased', stroke[3]);
  await map.button('Finish').click();
  await confirmForm(map.page);
  const [, added] = await save('roads');
  expect(added).toEqual(stroke.map((place) => stored(place).map((value) => expect.closeTo(value, 0))));
});

test('snapping options and digitizing settings outlast a reload, and take effect', async () => {
  const { map, keys, save } = await openSurvey({ parcels });
  const kept = map.page.waitForResponse((response) => response.request().method() === 'PATCH');
  await keys('Shift+S');
  await map.page.getByLabel('Avoid overlap with parcels').check();
  await keys('Escape');
  await kept;
  await map.button('More: Snapping').click();
  await map.page.getByRole('menuitem', { name: 'Digitizing settings' }).click();
  await map.page.getByLabel('Suppress the attribute form').check();
  await map.button('Done').click();
  await map.page.reload();
  await map.ready();
  if ((await map.button('Toggle editing').getAttribute('aria-pressed')) !== 'true') await keys('e');
  await map.button('More: Shapes').click();
  await map.page.getByRole('menuitemcheckbox', { name: 'Add rectangle from extent' }).click();
  await map.click([20, 8], [38, 14]);
  const [, , added] = await save('parcels');
  expect(Math.min(...added.map(([x]) => x))).toBe(stored([30, 0])[0]);
});
