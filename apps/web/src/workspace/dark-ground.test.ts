import { expect, test } from 'vitest';
import { strokeOnDark } from './dark-ground.ts';

test.each([
  ['a dark outline of a clear polygon turns light', '#ffffff1a', '#5c4526', true, '#d9c2a3ff'],
  ['a black line turns white, whatever its unused fill', '#ffffff', '#00000080', false, '#ffffff80'],
  ['a dark outline of a light polygon stays', '#f0cdab', '#000000', true, '#000000'],
  ['a colour that shows stays', '#3f7fbf47', '#3f7fbf', true, '#3f7fbf'],
])('%s', (_, fill, stroke, filled, drawn) => {
  expect(strokeOnDark({ fill, stroke }, filled)).toBe(drawn);
});
