import { keyName } from '@metes/editor';
import { describe, expect, test } from 'vitest';
import { draw, drive, EAST_SQUARE, enter, layerOf, SQUARE, setOption, verticesOf } from './testing/drive.ts';

const parcels = () =>
  drive({
    a: layerOf('MULTIPOLYGON', `MULTI${SQUARE.replace('((', '(((')})`, `MULTI${EAST_SQUARE.replace('((', '(((')})`),
  });
const messages = (user) => user.host.offers.map(({ message }) => message);

describe.each([
  'reshape',
  'split-features',
  'add-part',
  'add-polygon',
  'add-ring',
  'move',
  'vertex-tool',
  'select-polygon',
])('in %s', (id) => {
  const begin = () => parcels().click(5, 5).run(id).click(-20, -20).click(-10, -30);

  test.each(['Backspace', 'Delete'])('%s once too often deletes no feature', async (key) => {
    const user = begin();
    await user.key(key).key(key).key(key).key(key);
    expect(user.features()).toHaveLength(2);
  });

  test('a held Backspace deletes no feature, also once the tool has gone', async () => {
    const user = begin();
    await user.key('Backspace').run('pan').key('Backspace', { repeat: true });
    expect(user.features()).toHaveLength(2);
  });
});

test('a held Backspace takes a sketch back, and a held Ctrl+Z stops at its first point', async () => {
  const user = parcels();
  await draw(user.run('add-polygon'), [0, 20], [5, 20], [5, 25]).clicks([0, 30], [5, 30]).key('Ctrl+Z');
  for (let i = 0; i < 4; i++) await user.key('Ctrl+Z', { repeat: true });
  expect(user.edits()).toEqual(['Add polygon']);
  await user.clicks([0, 30], [5, 30]).key('Backspace').key('Backspace', { repeat: true });
  expect(user.editor.unfinished.all.value).toEqual([]);
});

test('Delete over a vertex takes that vertex, and only that one if it is held', async () => {
  const user = drive({ a: layerOf('POLYGON', 'POLYGON ((0 0, 10 0, 12 5, 10 10, 0 10, 0 0))') });
  await user.click(5, 5).key('V').move(12, 5).key('Delete').key('Delete', { repeat: true });
  expect(user.wkt()).toEqual([SQUARE]);
});

test.each(['Delete', 'Backspace', 'Ctrl+X'])('%s in a panel deletes nothing, and says so', async (key) => {
  const user = parcels();
  await user.click(5, 5).key(key, { elsewhere: true });
  expect(user.edits()).toEqual([]);
  expect(user.host.notices).toEqual([expect.stringContaining('only on the map')]);
});

test('Delete deletes what a polygon has just selected', async () => {
  const user = parcels();
  await draw(user.run('select-polygon'), [1, 1], [15, 1], [15, 5]).key('Delete');
  expect(messages(user)).toEqual(['Deleted 2 features.']);
});

test('the Undo beside a deletion takes back that edit, and no later one', async () => {
  const user = parcels();
  await user.click(5, 5).key('Delete').click(15, 5).key('Delete');
  const [first, second] = user.host.offers;
  first.run();
  expect(user.edits()).toHaveLength(2);
  second.run();
  expect(user.features()).toHaveLength(1);
});

test('a deletion that is redone is announced again', async () => {
  const user = parcels();
  await user.click(5, 5).key('Delete').key('Ctrl+Z').key('Ctrl+Y');
  expect(messages(user)).toEqual(['Deleted 1 feature.', 'Undid "Delete 1 feature".', 'Deleted 1 feature.']);
});

test('an undo says how far it has gone, with Redo beside it', async () => {
  const user = parcels();
  await user.click(5, 5).key('Delete').click(15, 5).key('Delete').key('Ctrl+Z').key('Ctrl+Z');
  const offer = user.host.offers.at(-1);
  expect(offer).toMatchObject({ message: 'Undid "Delete 1 feature" and 1 later edit.', label: 'Redo' });
  offer.run();
  expect(user.features()).toHaveLength(1);
});

test('a copy that is pasted exactly onto its original is announced', async () => {
  const user = parcels();
  await user.click(5, 5).key('Ctrl+C').run('paste-features');
  expect(messages(user)).toEqual(['Added 1 feature.']);
});

test('Ctrl+S in a layer without edits names the layer that has some', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE), b: layerOf('POINT') });
  await user.click(5, 5).key('Delete').activate('b').key('Ctrl+S');
  expect(user.host.notices).toEqual([expect.stringContaining('"a" still has unsaved edits')]);
});

test('a merge and a move of several say how many features they touched, and a single change does not', async () => {
  const user = parcels();
  await user.run('move').clicks([15, 5], [15, 6]);
  expect(messages(user)).toEqual([]);
  user.editor.features.session().undo();
  await user
    .step(({ selection }) => selection.select('a', [1, 2]))
    .clicks([5, 5], [5, 6])
    .run('merge-features');
  expect(messages(user)).toEqual([
    expect.stringMatching(/hanged 2 features\.$/),
    expect.stringMatching(/eleted 1 feature, changed 1 feature\.$/),
  ]);
});

describe('a new feature', () => {
  const added = () => draw(parcels().run('add-polygon'), [0, 20], [10, 20], [10, 30]);

  test('is selected, and out of the reach of Delete while drawing goes on', async () => {
    const user = added();
    await user.key('Delete').key('Backspace');
    expect(user.editor.selection.ids('a')).toEqual([user.features()[2].id]);
  });

  test('does not keep the next split from other features, also after a save', async () => {
    const user = added();
    await draw(user.run('save-edits').run('split-features'), [3, -1], [3, 11]);
    expect(user.features()).toHaveLength(4);
  });

  test('can be given a part', async () => {
    const user = added();
    await draw(user.run('add-part'), [20, 20], [30, 20], [30, 30]);
    expect(user.features()[2].geometry.parts).toHaveLength(2);
  });
});

test('Ctrl+. adds a feature where the point needs Shift, and letters count by their place on a Russian layout', async () => {
  const user = parcels();
  await user.key('Ctrl+Shift+.');
  expect(user.editor.tools.current.value.id).toBe('add-polygon');
  expect(keyName({ key: 'м', code: 'KeyV', ctrl: true })).toBe('Ctrl+V');
  expect(keyName({ key: 'ю', code: 'Period', ctrl: true })).toBe('Ctrl+.');
});

test('while a docked dialog is open, no click or key changes anything', async () => {
  const user = parcels();
  await user.click(5, 5).run('split-features');
  user.editor.commands.waitingFor.value = 'Style';
  await user.clicks([3, -1], [3, 11]).rightClick().key('Delete').key('E');
  expect(user.edits()).toEqual([]);
  expect(new Set(user.host.notices)).toEqual(new Set(['Finish or cancel "Style" first.']));
});

describe('typed on the map', () => {
  const hydrant = (offsetField = 'shift') =>
    drive({
      a: {
        ...layerOf('POINT', 'POINT (0 0)'),
        fields: [
          { name: 'angle', type: 'real' },
          { name: 'shift', type: 'text' },
          { name: 'code', type: 'text', unique: true },
        ],
        style: { type: 'single', symbol: {}, rotationField: 'angle', offsetField },
      },
    });

  test.each([
    ['725', 5],
    ['-90', 270],
    ['45d30m', 45.5],
    ['360.1', 0.1],
  ])('a rotation of %s is stored as %d', async (text, angle) => {
    const user = hydrant();
    await enter(user.run('rotate-symbols').click(0, 0), text);
    expect(user.features()[0].properties.angle).toBe(angle);
  });

  test.each(['1,250', '60ft'])('a distance of %s is refused', async (text) => {
    const user = drive({ a: layerOf('LINESTRING', 'LINESTRING (0 0, 10 0)') });
    await enter(user.run('offset-curve').click(5, 0), text);
    expect(user.edits()).toEqual([]);
    expect(user.host.notices).toEqual([expect.stringContaining(text)]);
  });

  test('a small offset does not snap back to its point', async () => {
    const user = hydrant();
    await user.run('offset-symbols').clicks([0, 0], [0.16, -0.1]);
    expect(user.features()[0].properties.shift).toBe('8,5');
  });

  test('an offset is never written into a unique field', async () => {
    const user = hydrant('code');
    await user.run('offset-symbols').clicks([0, 0], [1, 1]);
    expect(user.edits()).toEqual([]);
  });

  test.each([
    ['Enter in its radius', (user) => user.step(({ tools }) => tools.tool.value.takeOptions()).rightClick()],
    ['finishing', (user) => user.key('Enter')],
  ])('an arc by radius is placed by %s', async (_, end) => {
    const user = drive({ a: layerOf('COMPOUNDCURVE') });
    await end(
      user
        .run('add-line')
        .clicks([-5, 0], [0, 0])
        .run('arc-radius')
        .click(18, 0)
        .move(9, 4)
        .step(setOption('Radius', 15)),
    );
    expect(verticesOf(user)).toEqual([
      [-5, 0],
      [0, 0],
      [9, expect.closeTo(3)],
      [18, 0],
    ]);
  });
});
