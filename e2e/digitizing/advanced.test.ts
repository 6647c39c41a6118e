import { expect, test } from 'vitest';
import { line, openSurvey, ring, stored } from './survey.ts';

const rectangle = (left, bottom, right, top) => ring([left, bottom], [right, bottom], [right, top], [left, top]);
const corners = (vertices) => [...new Set(vertices.map(String))].sort();
const places = (...given) => corners(given.map(stored));
const parcels = [rectangle(-30, 0, 0, 20), rectangle(0, 0, 20, 20)];

test('splits two parcels, and reshapes a boundary from both sides', async () => {
  const { map, save } = await openSurvey({ parcels });
  await map.run('Split features');
  await map.click([-35, 5], [25, 5]);
  await map.rightClick([25, 5]);
  await map.holds(1);
  await map.run('Reshape features');
  await map.click([0, 20], [6, 12], [0, 5]);
  await map.rightClick([0, 5]);
  expect((await save('parcels', 2)).map(corners).slice(0, 2)).toEqual([
    places([-30, 5], [0, 5], [6, 12], [0, 20], [-30, 20]),
    places([0, 5], [20, 5], [20, 20], [0, 20], [6, 12]),
  ]);
});

test('merges two parcels by its dialog', async () => {
  const { map, keys, save, read } = await openSurvey({ parcels });
  const dialog = map.page.getByRole('dialog', { name: 'Merge 2 features' });
  await keys('q');
  await map.drag([-10, 10], [10, 12]);
  await map.sees('1 of 2 selected');
  await map.run('Merge selected features');
  await map.button('Skip all fields').click();
  await expect.poll(() => dialog.getByLabel('Merged name').inputValue()).toBe('');
  await dialog.getByRole('radio', { name: 'Feature 2' }).check();
  await map.button('Take attributes from selected feature').click();
  await expect.poll(() => dialog.getByLabel('Merged name').inputValue()).toBe('parcels 2');
  await dialog.getByLabel('Source of name').selectOption('Concatenation');
  await dialog.getByLabel('Source of name').press('Enter');
  expect((await save('parcels')).map(corners)).toEqual([
    places([-30, 0], [0, 0], [20, 0], [20, 20], [0, 20], [-30, 20]),
  ]);
  expect(await read('parcels')).toMatchObject([{ id: 1, properties: { name: 'parcels 1, parcels 2' } }]);
});

test('buffers a whole layer in place, also out of view, as one undo step', async () => {
  const { map, save } = await openSurvey({ parcels: [parcels[0], rectangle(5000, 0, 5010, 10)] });
  await map.run('Edit features in-place');
  await map.button('Buffer', map.panel('Edit features in-place')).click();
  await map.page.getByLabel('Distance (m)').fill('-2');
  await map.button('Modify all features').click();
  await map.holds(1);
  await map.run('Undo');
  await map.holds(0);
  await map.run('Redo');
  expect((await save('parcels')).map(corners)).toEqual([
    places([-28, 2], [-2, 2], [-2, 18], [-28, 18]),
    places([5002, 2], [5008, 2], [5008, 8], [5002, 8]),
  ]);
});

test('finds an overlap as it is made and one in the layer, and fixes both', async () => {
  const { map, keys, save } = await openSurvey({
    parcels: [...parcels, rectangle(900, 0, 910, 10), rectangle(905, 0, 920, 10)],
  });
  await keys('w');
  await map.click([20, 20]);
  await keys('d', '04', 'a', '180', 'Enter');
  await map.click([10, 20]);
  await map.button('1 geometry problem').click();
  await map.button('Check layer').click();
  for (const [size, id] of [
    [50, 4],
    [80, 2],
  ]) {
    await map.page.getByRole('button', { name: `Overlap ${size} m²` }).click();
    await map.page.getByRole('button', { name: new RegExp(`^Cut it out of .*#${id}`) }).click();
  }
  await map.sees('No problems in parcels.');
  const saved = (await save('parcels', 3)).map(corners);
  expect([saved[1], saved[3]]).toEqual([
    places([0, 0], [16, 0], [16, 20], [0, 20]),
    places([910, 0], [920, 0], [920, 10], [910, 10]),
  ]);
});

test('offsets a road by a typed distance', async () => {
  const { map, keys, save } = await openSurvey({ roads: [line([-20, 0], [20, 0])] });
  await keys('o');
  await map.click([5, 0]);
  await keys('-3,5', 'Enter');
  expect(await save('roads')).toEqual([[stored([-20, -3.5]), stored([20, -3.5])]]);
});
