import { describe, expect, test, vi } from 'vitest';
import { draw, drive, EAST_SQUARE, layerOf, SQUARE } from './testing/drive.ts';

const FIELDS = [
  { name: 'owner', type: 'text' },
  { name: 'value', type: 'integer', min: 0 },
];
const lots = () => ({
  ...layerOf('POLYGON', ...[SQUARE, EAST_SQUARE].map((wkt) => ({ wkt, properties: { owner: 'Mill', value: 1 } }))),
  fields: FIELDS,
  transactionGroup: 'g',
});
const town = () => drive({ a: lots(), b: lots() });
const CORNERS = [
  [0, 20],
  [10, 20],
  [10, 30],
  [0, 30],
];
const DRAWN = 'POLYGON ((0 20, 10 20, 10 30, 0 30, 0 20))';
const sketched = () =>
  town()
    .run('add-polygon')
    .clicks(...CORNERS);
const lock =
  (readOnly) =>
  ({ project }) => {
    project.layers.value = project.layers.value.map((layer) => ({ ...layer, readOnly }));
  };
const typeValue =
  (text, layer = 'a') =>
  ({ typing }) =>
    typing.type({ layer, id: 1, field: 'value' }, text, 1);
const teammateSaves = ({ editor }, id, properties) => {
  const stored = editor.features.of('a').stored(id);
  editor.features.of('a').put([{ ...stored, version: 9, properties: { ...stored.properties, ...properties } }]);
};

describe('a sketch', () => {
  test.each([
    ['Esc', (user) => user.key('Escape').key('Escape')],
    ['another tool', (user) => user.key('Q')],
    ['another layer', (user) => user.activate('b')],
    ['a lock', (user) => user.step(lock(true)).key('Ctrl+Z').step(lock(false))],
  ])('that %s ends is brought back by Undo', async (_, end) => {
    const user = sketched();
    await end(user).key('Ctrl+Z').key('Enter');
    expect(user.wkt('a').at(-1)).toBe(DRAWN);
  });

  test.each(['E', 'Ctrl+S'])('stops %s, and stays', async (key) => {
    const user = sketched();
    await user.key(key).key('Enter');
    expect(user.host.notices).toEqual([expect.stringContaining('Finish the sketch first')]);
    expect(user.wkt().at(-1)).toBe(DRAWN);
  });

  test('goes through JSON into another editor', async () => {
    const user = sketched();
    await user;
    const kept = JSON.parse(JSON.stringify(user.editor.unfinished.all.value[0].keep()));
    const other = drive({ b: lots(), a: lots() }, { editing: false });
    await other.step(({ unfinished }) => unfinished.resume(kept)).key('Enter');
    expect(other.wkt('a').at(-1)).toBe(DRAWN);
  });

  test('that was put aside is not in the way of undoing later edits', async () => {
    const user = sketched();
    await draw(user.key('Escape'), [0, 40], [5, 40], [5, 45]).key('Ctrl+Z');
    expect(user.edits()).toEqual([]);
    expect(user.editor.unfinished.nextUndo()).toBeNull();
  });

  test('is gone for good after a roll back', async () => {
    const user = sketched();
    await user.run('roll-back').key('Ctrl+Z');
    expect(user.editor.unfinished.all.value).toEqual([]);
  });
});

describe('a value that is being typed', () => {
  test('is taken by a save', async () => {
    const user = town();
    await user.step(typeValue('7')).key('Ctrl+S');
    expect(user.editor.features.of('a').stored(1).properties.value).toBe(7);
  });

  test('stops the save of its whole group if it is broken, and is shown', async () => {
    const user = town();
    await user.click(5, 5).key('Delete').step(typeValue('-5', 'b')).key('Ctrl+S');
    expect(user.host.notices).toEqual(['Not saved. "value" must be at least 0.']);
    expect(user.edits()).toEqual(['Delete 1 feature']);
    expect(user.editor.project.activeLayerId.value).toBe('b');
  });

  test('keeps edit mode on if it is broken', async () => {
    const user = town();
    await user.step(typeValue('x')).key('E');
    expect(user.editor.project.isEditing('a')).toBe(true);
  });

  test('outlasts a lock of its layer', async () => {
    const user = town();
    await user
      .step(typeValue('7'))
      .step(lock(true))
      .step(({ unfinished }) => unfinished.take(['a']));
    await user.step(lock(false)).key('Ctrl+S');
    expect(user.editor.features.of('a').stored(1).properties.value).toBe(7);
  });

  test('names the value that was there when the typing began', async () => {
    const user = town();
    await user
      .step(typeValue('7'))
      .step(() => teammateSaves(user, 1, { value: 3 }))
      .step(({ unfinished }) => unfinished.take(['a']));
    expect(user.editor.features.session().edits()[0].changes[0].fields).toEqual([['value', 7, 1]]);
  });
});

describe('a form', () => {
  const both = ({ selection }) => selection.select('a', [1, 2]);
  const typeAndCancel = ({ draft }) => {
    draft.set('owner', { text: 'Weir' }, []);
    return null;
  };

  test.each([
    ['a new feature', (user) => draw(user.run('add-polygon'), ...CORNERS)],
    ['a filled ring', (user) => draw(user.run('fill-ring'), [2, 2], [4, 2], [4, 4])],
    ['Edit attributes', (user) => user.click(5, 5).key('F2')],
    ['Modify attributes', (user) => user.step(both).run('multi-edit')],
    ['a merge', (user) => user.step(both).key('J')],
  ])('of %s that was cancelled comes back with what was typed', async (_, open) => {
    const user = town();
    const answer = vi.fn(({ draft }) => ({ owner: draft.get('owner').text }));
    await open(user.answer(typeAndCancel)).run('pan').click(50, 50).answer(answer).key('Ctrl+Z');
    expect(user.features().map(({ properties }) => properties.owner)).toContain('Weir');
  });

  test.each(['edit-attributes', 'multi-edit', 'merge-features', 'merge-attributes'])(
    'of %s names the value that was typed over',
    async (id) => {
      const user = town();
      const answer = ({ draft }) => {
        draft.set('owner', { text: 'Ben' }, user.features());
        teammateSaves(user, 1, { owner: 'Ana', value: 5 });
        return { owner: 'Ben' };
      };
      await user
        .step(({ selection }) => selection.select('a', id === 'edit-attributes' ? [1] : [1, 2]))
        .answer(answer)
        .run(id);
      const [{ changes }] = user.editor.features.session().edits();
      expect(changes.find((change) => change.id === 1).fields).toContainEqual(['owner', 'Ben', 'Mill']);
    },
  );
});

describe('when an admin changes the layer', () => {
  const alter =
    (change) =>
    ({ project }) => {
      project.layers.value = project.layers.value.map((layer) => ({ ...layer, ...change }));
    };
  const renamed = alter({ fields: [FIELDS[0], { ...FIELDS[1], name: 'worth' }], renames: [['value', 'worth']] });

  test('a typed value follows the rename of its field', async () => {
    const user = town();
    await user.step(typeValue('7')).step(renamed).key('Ctrl+S');
    expect(user.editor.features.of('a').stored(1).properties.worth).toBe(7);
  });

  test('a form follows it too', async () => {
    const user = town();
    const answer = async ({ draft }) => {
      draft.set('value', { text: '7' }, user.features());
      await user.host.pause();
      renamed(user.editor);
      return { worth: Number(draft.get('worth').text) };
    };
    await user.click(5, 5).answer(answer).key('F2');
    expect(user.features()[0].properties.worth).toBe(7);
  });

  test('nothing passes to a new layer of the same id', async () => {
    const user = sketched();
    await user
      .key('Escape')
      .step(typeValue('7'))
      .step(alter({ identity: 'another' }))
      .key('Ctrl+Z');
    expect(user.editor.unfinished.all.value).toEqual([]);
  });
});
