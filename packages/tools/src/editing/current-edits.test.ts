import { expect, test } from 'vitest';
import { drive, EAST_SQUARE, layerOf, SQUARE } from '../testing/drive.ts';
import { ownSteps, stepTo } from './step-to.ts';

const fields = [
  { name: 'name', type: 'text' },
  { name: 'use', type: 'text' },
];
const points = () => ({ wells: layerOf('POINT'), trees: layerOf('POINT') });
const editBoth = (user) => user.run('add-point').click(1, 1).activate('trees').click(20, 20);
const editing = (user) => user.editor.project.editingLayers.value.map(({ id }) => id);

test('saves, rolls back or cancels the chosen layers only', async () => {
  const user = drive(points());
  await editBoth(user).answer(['wells']).run('save-selected-layers');
  expect([user.features('wells')[0].version, user.features('trees')[0].version]).toEqual([1, null]);
  await user.answer(['trees']).run('roll-back-selected-layers');
  expect([user.wkt('trees'), editing(user)]).toEqual([[], ['wells', 'trees']]);
  await user.answer(['wells']).run('cancel-selected-layers');
  expect(editing(user)).toEqual(['trees']);
});

test('saves all layers in one commit, and cancels all only once that is confirmed', async () => {
  const user = drive(points());
  await editBoth(user).run('save-all-layers');
  expect(['wells', 'trees'].map((layer) => user.features(layer)[0].version)).toEqual([1, 1]);
  await user.click(40, 40).answer(null).run('cancel-all-layers');
  expect([user.edits().length, editing(user).length]).toEqual([1, 2]);
  await user.run('cancel-all-layers');
  expect([user.edits(), editing(user)]).toEqual([[], []]);
});

test('goes back and forth to any step', async () => {
  const user = drive(points());
  await user
    .run('add-point')
    .clicks([1, 1], [20, 20], [40, 40])
    .step((editor) => stepTo(editor, 0));
  expect([user.wkt(), ownSteps(user.editor).undone.length]).toEqual([[], 3]);
  await user.step((editor) => stepTo(editor, 2));
  expect(user.wkt()).toEqual(['POINT (1 1)', 'POINT (20 20)']);
});

test('gives many features the same value in one step, and leaves their other fields', async () => {
  const features = [SQUARE, EAST_SQUARE].map((wkt, at) => ({ wkt, properties: { name: `lot ${at}`, use: null } }));
  const user = drive({ parcels: { ...layerOf('POLYGON', ...features), fields } });
  await user.click(5, 5).click(15, 5, { shift: true }).answer({ use: 'farm' }).run('multi-edit');
  expect(user.features().map(({ properties }) => properties)).toEqual(
    [0, 1].map((at) => ({ name: `lot ${at}`, use: 'farm' })),
  );
  expect(user.edits()).toEqual(['Edit attributes of 2 features']);
});
