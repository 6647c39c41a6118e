import { TOOLS } from '@metes/edits/tools/registry';
import { describe, expect, test, vi } from 'vitest';
import { COMMANDS } from './index.ts';
import { drive } from './testing/drive.ts';
import { DEFAULT_LAYER, GESTURES, NOT_EDITING } from './testing/gestures.ts';

const repeated = (values) => values.filter((value, i) => values.indexOf(value) !== i);

test('ids, names and keys do not clash', () => {
  expect(repeated(COMMANDS.map(({ id }) => id))).toEqual([]);
  expect(repeated(COMMANDS.map(({ name }) => name))).toEqual([]);
  expect(repeated([...COMMANDS.flatMap(({ keys = [] }) => keys), 'Escape', 'Enter', 'Space', 'Ctrl+K'])).toEqual([]);
  expect(repeated(COMMANDS.flatMap(({ borrowedKeys = [] }) => borrowedKeys))).toEqual([]);
});

test('a command whose key a browser may keep has another', () => {
  const isReserved = (key) => /^(Ctrl\+(Shift\+)?[NTW]|Ctrl\+Shift\+A|(Ctrl|Alt)\+\d)$/.test(key);
  expect(COMMANDS.filter(({ keys }) => keys?.every(isReserved))).toEqual([]);
});

test('every command has a gesture under contract, or makes no edit', () => {
  const editing = COMMANDS.map(({ id }) => id).filter((id) => !NOT_EDITING.test(id));
  const untested = editing.filter((id) => !(id in GESTURES));
  expect(untested, 'Give each a row in GESTURES, in testing/gestures.ts').toEqual([]);
  expect(Object.keys(GESTURES).filter((id) => !editing.includes(id))).toEqual([]);
});

test.each(COMMANDS.filter(({ id }) => NOT_EDITING.test(id)))('$id makes no edit, and leaves a hint', async ({ id }) => {
  const user = drive({ layer: DEFAULT_LAYER });
  await user
    .run(id)
    .click(0, 0)
    .drag([
      [1, 1],
      [12, 12],
    ])
    .rightClick();
  expect(user.edits()).toEqual([]);
  expect(user.editor.display.hint.value).toMatch(/^[A-Z].+\.$/);
});

const vertexGesture = (step) => ({ id: 'vertex-tool', steps: [step] });
const INTENDING = {
  ...GESTURES,
  'add a vertex': vertexGesture((user) => user.click(5, 0).click(5, -2)),
  'delete a vertex': vertexGesture((user) => user.click(10, 10).key('Delete')),
};

/** What a gesture records, and a second user who has the same features and has done nothing. */
async function recorded(name, switches = []) {
  const { id = name, layer = DEFAULT_LAYER, before, steps } = INTENDING[name];
  const user = drive({ layer });
  const other = drive({ layer });
  const record = vi.spyOn(user.editor.project.session.value, 'record');
  for (const name of switches) await user.run(name);
  await before?.(user);
  await user.run(id);
  for (const step of steps) await step(user);
  return { edit: record.mock.calls[0]?.[0], other };
}

describe('an intent', () => {
  // What its author saw belongs to the dialog, and not to the intent.
  const withoutIds = ({ changes }) =>
    changes.map((change) => (change.op === 'insert' ? { ...change, id: null } : { ...change, seen: null }));

  test.each([[[]], [['topological']], [['topological', 'avoid-overlap-active']]])(
    'gives the same edit after a JSON round trip, with the switches %j',
    async (switches) => {
      for (const id of Object.keys(INTENDING)) {
        const { edit, other } = await recorded(id, switches);
        if (!edit?.intent) continue;
        for (const name of switches) await other.run(name);
        const again = await other.editor.edits.rehearse(() => JSON.parse(JSON.stringify(edit.intent)));
        expect(again?.label, id).toBe(edit.label);
        expect(withoutIds(again), id).toEqual(withoutIds(edit));
      }
    },
  );

  test('is what a gesture gives for every tool of the API that has one', async () => {
    const reached = new Set();
    for (const id of Object.keys(INTENDING)) reached.add((await recorded(id)).edit.intent?.tool);
    expect(TOOLS.map(({ id }) => id).filter((id) => !reached.has(id))).toEqual([
      // In the editor these are switches, and a layer's type decides on segmentizing.
      'avoidIntersections',
      'addTopologicalPoints',
      'segmentize',
    ]);
  });
});

describe.each(Object.entries(GESTURES))('%s', (id, { layer = DEFAULT_LAYER, before, steps }) => {
  async function begin(stepCount, { readOnly = false, role = 'editor' } = {}) {
    const user = drive({ layer: { ...layer, readOnly } }, { role });
    const initial = user.features();
    await before?.(user);
    await user.run(id);
    for (const step of steps.slice(0, stepCount)) await step(user);
    return { user, initial };
  }

  test('is one undo step', async () => {
    const { user, initial } = await begin(steps.length);
    const edited = user.features();
    expect([user.edits().length, user.host.notices]).toEqual([1, []]);
    expect(edited).not.toEqual(initial);
    await user.run('undo');
    expect(user.features()).toEqual(initial);
    await user.run('redo');
    expect(user.features()).toEqual(edited);
  });

  test.each([...steps.keys()])('after %i steps has a hint, and cancelling changes nothing', async (count) => {
    const { user, initial } = await begin(count);
    await user.move(7, 27);
    expect([user.editor.display.hint.value]).toEqual([expect.stringMatching(/^[A-Z].+\.$/)]);
    await user.key('Escape').key('Enter');
    expect([user.edits(), user.features(), user.overlays('rubberBand')]).toEqual([[], initial, []]);
  });

  test.each([{ readOnly: true }, { role: 'viewer' }])('is refused with %o', async (limit) => {
    const { user, initial } = await begin(steps.length, limit);
    expect([user.edits(), user.features()]).toEqual([[], initial]);
    expect(user.host.notices[0]).toMatch(/read-only|Viewers cannot edit/);
  });

  if (steps.length === 0) return;

  test('changes nothing if the layer turns read-only half way', async () => {
    const { user, initial } = await begin(steps.length - 1);
    const { layers } = user.editor.project;
    layers.value = layers.value.map((each) => ({ ...each, readOnly: true }));
    await steps.at(-1)(user);
    expect([user.edits(), user.features()]).toEqual([[], initial]);
  });
});
