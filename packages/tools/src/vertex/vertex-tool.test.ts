import { formatWkt, polygon } from '@metes/geometry';
import { describe, expect, test } from 'vitest';
import { activeVertexTool, arcAt, setOrdinate, setRadius } from '../index.ts';
import { drive, EAST_SQUARE, layerOf, lock, SQUARE, verticesOf } from '../testing/drive.ts';

const LINE = 'LINESTRING (0 0, 4 0, 8 0, 12 0)';
const on = (type, features, scene) => drive({ a: layerOf(type, ...features) }, scene).key('V');
const selected = (user) => [...new Set(user.markers('selectedVertex').map(String))].sort();

describe('moving', () => {
  test.each([
    ['two clicks', (user) => user.clicks([0.1, 0.1], [-1, -2])],
    [
      'a drag',
      (user) =>
        user.drag([
          [0.1, 0.1],
          [-1, -2],
        ]),
    ],
    [
      'a finger',
      (user) =>
        user.drag(
          [
            [0.1, 0.1],
            [-1, -2],
          ],
          { device: 'touch' },
        ),
    ],
    ['Enter', (user) => user.click(0.1, 0.1).move(-1, -2).key('Enter')],
  ])('by %s keeps the ring closed', async (_, act) => {
    const user = on('POLYGON', [SQUARE]);
    await act(user);
    expect(user.wkt()).toEqual(['POLYGON ((-1 -2, 10 0, 10 10, 0 10, -1 -2))']);
  });

  test('a right-click or a double click leaves the vertex where it was', async () => {
    const user = on('POLYGON', [SQUARE]);
    await user.click(0, 0).rightClick(3, 3).doubleClick(10.05, 0);
    expect([user.edits(), user.editor.placing.nextPoint.value]).toEqual([[], null]);
  });

  test('takes the Z of what it snaps to but keeps its M, and does not snap to itself', async () => {
    const user = on('LINESTRING ZM', ['LINESTRING ZM (0 0 1 2, 4 0 3 4)', 'LINESTRING ZM (5 5 7 8, 9 9 7 8)']);
    await user.clicks([4, 0], [5.1, 5], [0, 0], [0.125, 0]);
    expect(user.wkt()[0]).toBe('LINESTRING ZM (0.125 0 1 2, 5 5 7 4)');
  });

  test('the selection moves by typed values and stays selected, also through undo', async () => {
    const user = on('LINESTRING', [LINE]);
    await user
      .drag([
        [3, -1],
        [9, 1],
      ])
      .click(4, 0)
      .step(lock({ d: 3, a: 90 }))
      .click(7, 7);
    expect([user.wkt(), selected(user)]).toEqual([['LINESTRING (0 0, 4 3, 8 3, 12 0)'], ['4,3', '8,3']]);
    await user.key('Ctrl+Z');
    expect(selected(user)).toEqual(['4,0', '8,0']);
  });

  test('only the moved vertex goes to the grid', async () => {
    const user = drive({ a: { ...layerOf('LINESTRING', 'LINESTRING (0.33 0.33, 4.44 0.33)'), precision: 0.5 } });
    await user.key('V').clicks([4.44, 0.33], [6.4, 2.1]);
    expect(user.wkt()).toEqual(['LINESTRING (0.33 0.33, 6.5 2)']);
  });

  test('of a shared vertex it takes that of the polygon under the pointer, or of the selected one', async () => {
    const user = on('POLYGON', [SQUARE, EAST_SQUARE]);
    await user
      .clicks([10.1, 9.9], [11, 12])
      .step(({ selection }) => selection.select('a', [1]))
      .clicks([10.1, 0.1], [9, -2]);
    expect(user.wkt()).toEqual([
      'POLYGON ((0 0, 9 -2, 10 10, 0 10, 0 0))',
      'POLYGON ((10 0, 20 0, 20 10, 11 12, 10 0))',
    ]);
  });

  test('follows the vertex if a teammate adds another before it meanwhile', async () => {
    const user = on('LINESTRING', [LINE]).click(8, 0);
    const theirs = drive({ a: layerOf('LINESTRING', 'LINESTRING (0 0, 1 1, 4 0, 8 0, 12 0)') }).features()[0];
    await user.step(({ features }) => features.of('a').put([{ ...theirs, version: 1 }])).click(8, 3);
    expect(user.wkt()).toEqual(['LINESTRING (0 0, 1 1, 4 0, 8 3, 12 0)']);
  });

  test.each([
    ['clicked', (user) => user.click(0, 10), (user) => user.click(-3, 14)],
    ['selected', (user) => user.click(0, 10, { shift: true }), (user) => user.move(30, 30).key('Delete')],
  ])("leaves the vertex alone that a teammate's split has put in the place of the %s one", async (_, begin, end) => {
    const cut = 'POLYGON ((-20 -10, -4 -10, -4 10, -20 10, -20 -10))';
    const theirs = drive({ a: layerOf('POLYGON', cut) }).features()[0];
    const user = on('POLYGON', ['POLYGON ((-20 -10, 0 -10, 0 10, -20 10, -20 -10))']);
    await end(begin(user).step(({ features }) => features.of('a').put([{ ...theirs, version: 1 }])));
    expect(user.wkt()).toEqual([cut]);
  });

  test('reaches other layers only as the tool for all layers', async () => {
    const user = drive({ a: layerOf('POLYGON'), b: layerOf('POINT', 'POINT (1 1)') });
    await user.key('V').clicks([1, 1], [2, 2]).key('Shift+V').clicks([1, 1], [3, 3]);
    expect([user.wkt('b'), user.edits().length]).toEqual([['POINT (3 3)'], 1]);
  });

  test('the search radius decides what is found, and 0 is warned of', async () => {
    const user = on('POINT', ['POINT (0 0)'], { digitizing: { searchRadius: 2, searchUnit: 'mapUnits' } });
    await user
      .clicks([1, 1], [5, 5])
      .step(({ settings }) => settings.setDigitizing({ searchRadius: 0 }))
      .click(5, 5);
    expect([user.wkt(), user.host.notices]).toEqual([['POINT (5 5)'], [expect.stringContaining('search radius is 0')]]);
  });
});

describe('selecting', () => {
  test('Shift adds, Ctrl removes, and Esc clears', async () => {
    const user = on('LINESTRING', [LINE]);
    await user
      .click(0, 0, { shift: true })
      .drag(
        [
          [7, -1],
          [13, 1],
        ],
        { shift: true },
      )
      .click(8, 0, { ctrl: true });
    expect(selected(user)).toEqual(['0,0', '12,0']);
    await user.drag(
      [
        [-1, -1],
        [1, 1],
      ],
      { ctrl: true },
    );
    expect(selected(user)).toEqual(['12,0']);
    await user.key('Escape');
    expect([selected(user), user.editor.tools.current.value.id]).toEqual([[], 'vertex-tool']);
  });

  test('Alt+click starts a polygon', async () => {
    const user = on('POLYGON', [SQUARE]);
    await user.click(-1, -1, { alt: true }).clicks([13, -1], [-1, 13]).rightClick();
    expect(selected(user)).toEqual(['0,0', '0,10', '10,0']);
  });

  test('Shift+R takes the shorter way round, and with Ctrl the longer', async () => {
    const user = on('POLYGON', ['POLYGON ((0 0, 2 0, 10 0, 10 10, 0 10, 0 2, 0 0))']);
    await user.key('Shift+R').click(2, 0).move(0, 2);
    expect(selected(user)).toEqual(['0,0', '0,2', '2,0']);
    await user.click(0, 2, { ctrl: true }).key('Shift+R').click(0, 0).key('Escape');
    expect(selected(user)).toEqual(['0,10', '0,2', '10,0', '10,10', '2,0']);
  });
});

describe('adding and deleting', () => {
  test('a virtual vertex in the middle of a segment becomes a real one', async () => {
    const user = on('LINESTRING Z', ['LINESTRING Z (0 0 0, 10 0 10)']);
    await user.move(2, 0);
    expect(user.markers('virtualVertex')).toEqual([[5, 0, 5]]);
    await user.clicks([5, 0], [5, 3]);
    expect(user.wkt()).toEqual(['LINESTRING Z (0 0 0, 5 3 5, 10 0 10)']);
  });

  test('a double click adds a vertex on a segment, also the closing one', async () => {
    const user = on('POLYGON', [SQUARE]);
    await user.doubleClick(0.1, 2.5);
    expect([user.wkt(), user.edits()]).toEqual([['POLYGON ((0 0, 10 0, 10 10, 0 10, 0 2.5, 0 0))'], ['Add vertex']]);
  });

  test.each([
    [-3, 4],
    [4, 3],
  ])('a double click at (%i %i) makes two arcs of one', async (x, y) => {
    const user = on('CIRCULARSTRING', ['CIRCULARSTRING (-5 0, 0 5, 5 0)']);
    await user.doubleClick(x, y);
    const xs = verticesOf(user).map(([each]) => each);
    expect([xs.length, xs[2], xs]).toEqual([5, expect.closeTo(x, 9), xs.toSorted((a, b) => a - b)]);
    for (const vertex of verticesOf(user)) expect(Math.hypot(...vertex)).toBeCloseTo(5, 9);
  });

  test('a line is extended at either end', async () => {
    const user = on('LINESTRING', ['LINESTRING (0 0, 4 0)']);
    await user.clicks([4.36, 0], [6, 1], [-0.36, 0], [-2, 1]);
    expect(user.wkt()).toEqual(['LINESTRING (-2 1, 0 0, 4 0, 6 1)']);
  });

  test('Delete goes on to the next vertex, down to a feature without geometry', async () => {
    const user = on('LINESTRING', [LINE]);
    await user.click(4, 0).key('Delete').key('Backspace');
    expect(user.wkt()).toEqual(['LINESTRING (0 0, 12 0)']);
    await user.key('Delete');
    expect(user.wkt()).toEqual([null]);
  });
});

describe('a locked feature', () => {
  test('is the only one that can be changed, until a right-click elsewhere', async () => {
    const user = on('POLYGON', [SQUARE, EAST_SQUARE]);
    await user
      .rightClick(5, 5)
      .clicks([20, 0], [22, 2])
      .drag([
        [9, -1],
        [21, 1],
      ]);
    expect([user.edits(), selected(user)]).toEqual([[], ['10,0']]);
    await user.rightClick(30, 30).clicks([20, 0], [22, 2]);
    expect(user.edits()).toEqual(['Move vertex']);
  });

  test('takes typed coordinates, and shared vertices follow', async () => {
    const user = on('LINESTRING ZM', ['LINESTRING ZM (0 0 1 2, 4 0 3 4)', 'LINESTRING ZM (4 0 5 6, 9 9 7 8)'], {
      snapping: { topological: true },
    });
    const type =
      (...change) =>
      (editor) =>
        setOrdinate(editor, activeVertexTool(editor).scope.locked.value, ...change);
    await user
      .rightClick(2, 0)
      .step(type(1, 1, 0.1))
      .step(type(0, 2, 50))
      .step(type(0, 3, 60));
    expect(user.wkt()).toEqual(['LINESTRING ZM (0 0 50 60, 4 0.1 3 4)', 'LINESTRING ZM (4 0.1 5 6, 9 9 7 8)']);
  });

  test.each([
    [1, 2],
    [-1, -2],
    [12, 8],
  ])('takes a radius for the arc that rises %i', async (rise, expected) => {
    const user = on('CIRCULARSTRING', [`CIRCULARSTRING (0 0, 4 ${rise}, 8 0)`]);
    const locked = () => activeVertexTool(user.editor).scope.locked.value;
    await user.rightClick(0, 0).step((editor) => setRadius(editor, locked(), 1, 5));
    expect([verticesOf(user)[1], arcAt(locked(), 1).radius]).toEqual([[4, expected], 5]);
  });
});

describe('markers', () => {
  test('follow the settings', async () => {
    const user = on('POLYGON', [SQUARE, EAST_SQUARE]);
    const { settings, selection } = user.editor;
    expect(user.markers('vertex')).toHaveLength(8);
    settings.setDigitizing({ markersOnlyOnSelected: true });
    selection.select('a', [2]);
    expect(user.markers('vertex')).toHaveLength(4);
    settings.setDigitizing({ markerStyle: 'none', liveRubberBand: false });
    await user.move(0, 0);
    expect([user.markers('vertex'), user.overlays('label')[0].lines]).toEqual([[], ['a 1, vertex 0', '0.000, 0.000']]);
    await user.click(0, 0).move(-2, -2);
    expect(user.overlays('rubberBand')).toEqual([]);
  });

  test('a huge polygon has them only where they can be seen, and a move redraws two segments', async () => {
    const ring = Array.from({ length: 100_000 }, (_, i) =>
      [Math.cos, Math.sin].map((f) => 16_000 * f((i * Math.PI) / 50_000)),
    );
    const user = on('POLYGON', [], { unitsPerPixel: 20 });
    user.editor.features.of('a').put([{ id: 1, version: 0, geometry: polygon([ring]), properties: {} }]);
    expect(user.markers('vertex')).toEqual([]);
    user.look([16_000, 0], 0.02);
    expect(user.markers('vertex')).toHaveLength(99);
    await user.click(16_000, 0).move(16_003, 1);
    const backdrop = user.editor.display.backdrop.value;
    await user.move(16_004, 1);
    expect(user.editor.display.backdrop.value).toBe(backdrop);
    expect(user.overlays('rubberBand').map(({ geometry }) => formatWkt(geometry).split(',').length)).toEqual([4]);
    await user.click(16_004, 1);
    expect(verticesOf(user)[0]).toEqual([16_004, 1]);
    expect(JSON.stringify(user.editor.project.session.value.edits()).length).toBeLessThan(1000);
  });
});
