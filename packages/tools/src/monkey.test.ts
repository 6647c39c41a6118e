import { parseWkt } from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMANDS } from './index.ts';
import { drive, EAST_SQUARE, layerOf, lock, SQUARE } from './testing/drive.ts';

const layers = {
  parcels: layerOf('POLYGON', SQUARE, EAST_SQUARE),
  kerbs: layerOf('COMPOUNDCURVE Z', 'COMPOUNDCURVE Z ((0 0 1, 10 0 2), CIRCULARSTRING Z (10 0 2, 15 5 3, 20 0 4))'),
  ponds: {
    ...layerOf('MULTISURFACE', 'MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (0 5, 10 5, 0 5)))'),
    precision: 0.5,
  },
  posts: layerOf('POINT M', 'POINT M (10 10 3)'),
};

/** On a coarse lattice, so that clicks often hit vertices, edges and each other. */
const place = fc
  .tuple(fc.integer({ min: -1, max: 8 }), fc.integer({ min: -1, max: 4 }))
  .map(([x, y]) => [x * 2.5, y * 2.5]);
const held = fc.constantFrom({}, {}, {}, {}, { shift: true }, { ctrl: true }, { alt: true });
const lasting = /^(toggle-editing|save-.*|roll-back.*|cancel-.*-layers)$/;
const action = fc.oneof(
  { weight: 10, arbitrary: fc.tuple(fc.constant('click'), place, held) },
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom('rightClick', 'doubleClick', 'move'), place) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('drag'), fc.tuple(fc.tuple(place, place)), held) },
  {
    weight: 3,
    arbitrary: fc.tuple(
      fc.constant('key'),
      fc.tuple(fc.constantFrom('Enter', 'Delete', 'Escape', 'V', 'Shift+V', 'N', 'T', 'G')),
    ),
  },
  {
    weight: 2,
    arbitrary: fc.tuple(
      fc.constant('run'),
      fc.tuple(fc.constantFrom(...COMMANDS.map(({ id }) => id).filter((id) => !lasting.test(id)))),
    ),
  },
  fc.tuple(fc.constant('activate'), fc.tuple(fc.constantFrom(...Object.keys(layers)))),
  fc.tuple(fc.constant('lock'), fc.tuple(fc.constantFrom({ d: 0 }, { d: 5 }, { a: 45 }, { x: 5 }))),
);

test('no run of input fails, stores a malformed geometry, or resists undo', async () => {
  const snapping = fc.record({
    topological: fc.boolean(),
    avoidOverlap: fc.constantFrom('allow', 'activeLayer'),
    traceOffset: fc.constantFrom(0, 0, 1),
    self: fc.boolean(),
    intersections: fc.boolean(),
  });
  const property = fc.asyncProperty(
    snapping,
    fc.array(action, { minLength: 60, maxLength: 60 }),
    async (settings, actions) => {
      const user = drive(layers, { snapping: settings }).key('Shift+V');
      const everything = () => Object.keys(layers).map((id) => user.wkt(id));
      const initial = everything();
      for (const [name, values, ...more] of actions) {
        await (name === 'lock' ? user.step(lock(...values)) : user[name](...values, ...more));
        expect(user.editor.display.hint.value).not.toBe('');
        expect(JSON.stringify([user.overlays('rubberBand'), user.overlays('guide')])).not.toContain('null');
      }
      expect(user.host.errors).toEqual([]);
      expect(
        everything()
          .flat()
          .filter((wkt) => wkt && isRefusal(parseWkt(wkt))),
      ).toEqual([]);
      for (const _ of user.edits()) {
        // Undo first brings back a sketch that was put aside.
        for (let i = 0; i < 10 && user.editor.unfinished.nextUndo(); i++) await user.run('undo');
        await user.run('undo');
      }
      expect(everything()).toEqual(initial);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 80, endOnFailure: true });
});
