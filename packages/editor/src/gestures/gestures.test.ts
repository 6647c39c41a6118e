import { expect, test } from 'vitest';
import { toolCommand } from '../command.ts';
import { Driver } from '../driver/driver.ts';
import { FeatureGesture } from './feature-gesture.ts';
import { PointsGesture } from './points-gesture.ts';

const layers = {
  a: { geometryType: 'POLYGON', features: ['POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))', 'POLYGON ((1 1, 3 1, 3 3, 1 1))'] },
};
const using = (start) =>
  new Driver([toolCommand({ id: 'tool', name: 'Tool', icon: 'x', start })], { layers }).run('tool');

test('picking a feature lights it up first, and takes the smaller of two that lie on each other', async () => {
  const picked = [];
  const user = using(
    (editor) => new FeatureGesture(editor, { prompt: 'Click.', done: async ({ feature }) => picked.push(feature.id) }),
  );
  await user.move(6, 6);
  expect(user.overlays('highlight').map(({ geometry }) => geometry)).toEqual([user.features()[0].geometry]);
  await user.clicks([2.5, 1.5], [6, 6], [20, 20]);
  expect([picked, user.host.notices.length]).toEqual([[2, 1], 1]);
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
