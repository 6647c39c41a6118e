import { expect, test } from 'vitest';
import { toolCommand } from '../command.ts';
import { Driver } from '../driver/driver.ts';
import { pickFeature } from '../features/pick.ts';
import { PointsGesture } from './points-gesture.ts';

const layers = {
  a: { geometryType: 'POLYGON', features: ['POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))', 'POLYGON ((1 1, 3 1, 3 3, 1 1))'] },
};
const using = (start) =>
  new Driver([toolCommand({ id: 'tool', name: 'Tool', icon: 'x', start })], { layers }).run('tool');

test('picking a feature takes the smaller of two that lie on each other', async () => {
  const picked = [];
  const user = using((editor) => ({
    hint: () => 'Click.',
    click: (pointer) => picked.push(pickFeature(editor, editor.project.layers.value, pointer)?.feature.id),
  }));
  await user.clicks([2.5, 1.5], [6, 6], [20, 20]);
  expect(picked).toEqual([2, 1, undefined]);
});

test('picking points snaps each, and steps back', async () => {
  const rounds = [];
  const user = using(
    (editor) =>
      new PointsGesture(editor, {
        prompts: ['First.', 'Second.'],
        done: async (points) => rounds.push(points.map(({ map }) => map)),
      }),
  );
  await user.click(20, 20).key('Backspace').click(0.1, 0.1);
  expect(user.editor.display.hint.value).toBe('Second.');
  await user.click(9.1, 9);
  expect(rounds).toEqual([
    [
      [0, 0],
      [9, 9],
    ],
  ]);
});
