import { expect, test } from 'vitest';
import { drive, EAST_SQUARE, layerOf, SQUARE } from '../testing/drive.ts';

const fields = [
  { name: 'name', type: 'text' },
  { name: 'height', type: 'real' },
] as const;
const parcels = () => ({
  parcels: { ...layerOf('POLYGON', { wkt: SQUARE, properties: { name: 'a', height: 1 } }, EAST_SQUARE), fields },
});

test('tools wait for edit mode and say so', async () => {
  const user = drive(parcels(), { editing: false });
  await user.run('add-polygon');
  expect(user.host.notices).toEqual(['Toggle editing on "parcels" first (E).']);
  await user.key('E').run('add-polygon');
  expect(user.editor.tools.current.value.id).toBe('add-polygon');
  await user.key('E');
  expect(user.editor.tools.current.value.id).toBe('pan');
});

test('selects by click and box, adding with Shift and removing with Ctrl', async () => {
  const user = drive(parcels());
  const selected = () => user.editor.selection.ids('parcels').sort();
  await user.key('Q').click(5, 5);
  expect(selected()).toEqual([1]);
  await user.drag(
    [
      [15, 5],
      [25, 15],
    ],
    { shift: true },
  );
  expect(selected()).toEqual([1, 2]);
  await user.drag(
    [
      [-1, -1],
      [1, 1],
    ],
    { ctrl: true },
  );
  expect(selected()).toEqual([2]);
  await user.click(30, 30);
  expect(selected()).toEqual([]);
});

test('deletes the selection in one step, and undoes and redoes it', async () => {
  const user = drive(parcels());
  await user
    .key('Q')
    .drag([
      [-1, -1],
      [21, 11],
    ])
    .key('Delete');
  expect([user.wkt(), user.edits()]).toEqual([[], ['Delete 2 features']]);
  await user.key('Ctrl+Z');
  expect(user.wkt()).toEqual([SQUARE, EAST_SQUARE]);
  await user.key('Ctrl+Shift+Z');
  expect(user.wkt()).toEqual([]);
});

test('writes only the attributes that the user changed', async () => {
  const user = drive(parcels());
  await user.click(5, 5).answer({ name: 'b', height: 1 }).key('F2');
  expect(user.editor.project.session.value.edits()[0].changes).toMatchObject([{ fields: [['name', 'b', 'a']] }]);
});

test('saving empties the buffer and gives new features their keys', async () => {
  const user = drive(parcels());
  await user.key('N').clicks([0, 20], [5, 20], [5, 25]).rightClick().key('Ctrl+S');
  expect([user.edits(), user.features().map(({ id }) => id)]).toEqual([[], [1, 2, 101]]);
});

test('rolls back only once the user agrees', async () => {
  const user = drive(parcels());
  await user.click(5, 5).key('Delete').answer(null).run('roll-back');
  expect(user.wkt()).toEqual([EAST_SQUARE]);
  await user.run('roll-back');
  expect(user.wkt()).toEqual([SQUARE, EAST_SQUARE]);
});

test('edit mode outlasts a cancelled question and a failed save', async () => {
  const user = drive(parcels());
  await user.click(5, 5).key('Delete').answer(null).key('E');
  user.host.offline = true;
  await user.key('E');
  expect([user.editor.project.isEditing('parcels'), user.edits()]).toEqual([true, ['Delete 1 feature']]);
  await user.answer('discard').key('E');
  expect([user.editor.project.isEditing('parcels'), user.wkt()]).toEqual([false, [SQUARE, EAST_SQUARE]]);
});
