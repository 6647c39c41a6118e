import { expect, test } from 'vitest';
import { drive, layerOf } from '../testing/drive.ts';

const still = {
  position: [5, 5],
  pixel: [50, 50],
  button: 'left',
  device: 'mouse',
  time: 0,
  shift: false,
  ctrl: false,
  alt: false,
};

function clickAtOnce({ input }) {
  for (const type of ['down', 'up']) input.pointer({ ...still, type });
}

test.each([
  ['a change of tool', (user) => user.step(clickAtOnce).run('add-point')],
  ['a key', (user) => user.run('add-point').step(clickAtOnce).key('Ctrl+Z')],
  ['nothing', (user) => user.run('add-point').step(clickAtOnce)],
])('two quick clicks in one spot with %s between them leave one point', async (_, first) => {
  const user = drive({ wells: layerOf('POINT') });
  await first(user).step(clickAtOnce);
  expect(user.wkt()).toEqual(['POINT (5 5)']);
});
