import { formatWkt, lineString, mapPositions, parseWkt, polygon } from '@metes/geometry';
import { draftId } from '@metes/model';
import { describe, expect, it } from 'vitest';
import { EditSession } from './edit-session.ts';
import { parseClientEntry } from './entry-schema.ts';
import { summarizePast } from './past.ts';
import { pendingChanges } from './pending.ts';
import { SessionDocument } from './session-document.ts';

const SQUARE = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))';
const feature = (id, geometry) => ({ id, version: 3, geometry, properties: { name: 'a', height: 1 } });
const moved = (geometry, vertex) => mapPositions(geometry, (p, i) => (i === vertex ? [p[0], p[1] + 5] : p));

/** Two people in one session, whose updates cross only at `exchange`. */
function team(...stored) {
  const storedOf = ({ id }) => stored.find((each) => each.id === id);
  let count = 0;
  const [ann, bob] = ['ann', 'bob'].map((user) => {
    const document = new SessionDocument();
    const sent = [];
    const append = (entry) => {
      expect(parseClientEntry(entry)).toBe(entry);
      sent.push(document.append(entry));
      session.add([entry]);
    };
    const session = new EditSession({ owner: 'ann', user, newId: () => `e${count++}`, append });
    for (const each of stored) session.bases.set({ layer: 'l', ...each }, each);
    const edit = (...changes) =>
      session.record({ label: 'Edit', changes: changes.map((c) => ({ op: 'update', layer: 'l', ...c })) }, storedOf);
    const see = (id) => session.view({ layer: 'l', id }, storedOf({ id }));
    return { document, sent, session, edit, see, wkt: (id) => see(id) && formatWkt(see(id).geometry) };
  });
  const exchange = () => {
    for (const [from, to] of [
      [ann, bob],
      [bob, ann],
    ]) {
      for (const update of from.sent.splice(0)) {
        const { appended } = to.document.apply(update);
        if (appended) to.session.add(appended);
        else to.session.load(to.document.entries());
      }
    }
  };
  return { ann, bob, exchange };
}

const split = (person, draft, kept, cut) =>
  person.edit(
    { id: 1, geometry: parseWkt(kept) },
    { op: 'insert', id: draft, geometry: parseWkt(cut), properties: {} },
  );

describe('one person', () => {
  it('undoes and redoes an edit of several features as one step', () => {
    const { ann } = team(feature(1, parseWkt(SQUARE)), feature(2, null));
    ann.edit({ id: 1, properties: { name: 'b' } }, { op: 'delete', id: 2 });
    ann.session.undo();
    expect([ann.see(1).properties.name, ann.see(2).id, ann.session.drafts()]).toEqual(['a', 2, []]);
    ann.session.redo();
    expect([ann.see(1).properties.name, ann.see(2)]).toEqual(['b', null]);
  });

  it('records nothing for an edit that changes nothing', () => {
    const { ann } = team(feature(1, parseWkt(SQUARE)));
    expect(ann.edit({ id: 1, geometry: parseWkt(SQUARE), properties: { name: 'a' } })).toBeNull();
  });

  it('sends under 1 kB for one vertex of 100,000, and keeps every other bit', () => {
    const ring = Array.from({ length: 100_000 }, (_, i) => [Math.cos(i / 15_916) * 1e3, Math.sin(i / 15_916) * -1e3]);
    const geometry = polygon([ring]);
    const { ann, bob, exchange } = team(feature(1, geometry));
    ann.edit({ id: 1, geometry: moved(geometry, 50_000) });
    expect(ann.sent[0].length).toBeLessThan(1000);
    exchange();
    expect(bob.wkt(1) === formatWkt(moved(geometry, 50_000))).toBe(true);
  });

  it('reopens a feature with thousands of edits', () => {
    const { ann, bob } = team(feature(1, parseWkt('LINESTRING (0 0, 1 0, 2 0)')));
    for (let i = 0; i < 3000; i++) ann.edit({ id: 1, geometry: moved(ann.see(1).geometry, 1) });
    bob.session.load(ann.document.entries());
    expect(bob.wkt(1)).toBe('LINESTRING (0 0, 1 15000, 2 0)');
  });

  it('saves the sum of its changes against what was first seen', () => {
    const { ann } = team(feature(1, null));
    ann.edit({ id: 1, properties: { name: 'b' } }, { op: 'insert', id: draftId('1'), geometry: null, properties: {} });
    ann.edit({ id: 1, properties: { name: 'c' } }, { op: 'delete', id: draftId('1') });
    expect(pendingChanges(ann.session.fold, ['l']).changes).toEqual([
      { op: 'update', layer: 'l', id: 1, properties: { name: 'c' }, base: { properties: { name: 'a' } } },
    ]);
  });
});

describe('two people at once', () => {
  it('keep changes to different fields and different vertices', () => {
    const line = lineString(Array.from({ length: 100 }, (_, i) => [i, 0]));
    const { ann, bob, exchange } = team(feature(1, line));
    ann.edit({ id: 1, geometry: moved(line, 2), properties: { name: 'b' } });
    bob.edit({ id: 1, geometry: moved(line, 98), properties: { height: 2 } });
    exchange();
    ann.edit({ id: 1, geometry: moved(ann.see(1).geometry, 50) });
    exchange();
    for (const { see } of [ann, bob]) {
      expect(see(1)).toMatchObject({
        geometry: moved(moved(moved(line, 2), 98), 50),
        properties: { name: 'b', height: 2 },
      });
    }
  });

  it('split one parcel: one split stands whole, and restoring the other swaps them whole', () => {
    const { ann, bob, exchange } = team(feature(1, parseWkt(SQUARE)));
    const kept = { ann: 'POLYGON ((3 0, 10 0, 10 10, 3 10, 3 0))', bob: 'POLYGON ((0 0, 7 0, 7 10, 0 10, 0 0))' };
    split(ann, draftId('ann'), kept.ann, 'POLYGON ((0 0, 3 0, 3 10, 0 10, 0 0))');
    split(bob, draftId('bob'), kept.bob, 'POLYGON ((7 0, 10 0, 10 10, 7 10, 7 0))');
    exchange();
    const expectOnly = (winner) => {
      for (const { session, wkt } of [ann, bob]) {
        expect([wkt(1), session.drafts().map(({ id }) => id)]).toEqual([kept[winner], [1, draftId(winner)]]);
        expect(session.setAside().map(({ rival }) => rival.author)).toEqual([winner]);
      }
    };
    const [{ edit, rival }] = ann.session.setAside();
    expectOnly(rival.author);
    expect({ ann, bob }[edit.author].session.restore(edit.id)).toBeNull();
    exchange();
    expectOnly(edit.author);
  });

  it('never lose an edit to a deletion that did not see it', () => {
    const { ann, bob, exchange } = team(feature(1, null));
    ann.edit({ op: 'delete', id: 1 });
    bob.edit({ id: 1, properties: { name: 'b' } });
    exchange();
    expect([ann.session.edits().length, ann.session.setAside().length, ann.see(1)]).toEqual([1, 1, bob.see(1)]);
  });

  it('undo only their own edits, and not one that was built on', () => {
    const { ann, bob, exchange } = team(feature(1, parseWkt('POINT (0 0)')), feature(2, parseWkt('POINT (9 9)')));
    ann.edit({ id: 1, geometry: parseWkt('POINT (1 1)') });
    exchange();
    bob.edit({ id: 2, geometry: parseWkt('POINT (8 8)') }, { id: 1, properties: { name: 'b' } });
    exchange();
    ann.session.undo();
    exchange();
    for (const { wkt } of [ann, bob]) expect([wkt(1), wkt(2)]).toEqual(['POINT (0 0)', 'POINT (8 8)']);

    ann.edit({ id: 2, geometry: parseWkt('POINT (7 7)') });
    exchange();
    expect(bob.session.undo()).toMatchObject({ code: 'built_on', reason: expect.stringContaining('ann') });
    expect(bob.wkt(2)).toBe('POINT (7 7)');
  });

  it("cannot roll back each other's edits without the right", () => {
    const { ann, bob, exchange } = team(feature(1, null));
    ann.edit({ id: 1, properties: { name: 'b' } });
    exchange();
    bob.session.rollBack(['l']);
    expect(bob.session.edits()).toHaveLength(1);
  });
});

describe('someone who gets the stored features after the edits', () => {
  const line = lineString(Array.from({ length: 10 }, (_, i) => [i, 0]));
  const [first, second] = [1, 2].map((id) => ({ layer: 'l', ...feature(id, line) }));
  function watch({ document }) {
    const session = new EditSession({ owner: 'ann', user: 'cat' });
    const touched = [];
    session.load(document.entries());
    session.subscribe((features) => touched.push(...features.map(({ id }) => id)));
    session.bases.set(first, first);
    session.basesArrived([first], () => document.entries());
    return { session, touched };
  }

  it('hears of those features alone', () => {
    const { ann } = team(first, second);
    for (const id of [1, 2]) ann.edit({ id, geometry: moved(line, 2) });
    const { session, touched } = watch(ann);
    expect([touched, session.view(first).geometry]).toEqual([[1], moved(line, 2)]);
  });

  it('merges what could not be merged without them', () => {
    const { ann, bob, exchange } = team(first);
    ann.edit({ id: 1, geometry: moved(line, 2) });
    bob.edit({ id: 1, geometry: moved(line, 8) });
    exchange();
    const { session } = watch(ann);
    expect([session.setAside(), session.view(first).geometry]).toEqual([[], moved(moved(line, 2), 8)]);
  });

  it('keeps only those that the entries name', () => {
    const { ann } = team(first, second);
    ann.edit({ id: 2, properties: { name: 'b' } });
    ann.session.bases.keepFor(ann.document.entries());
    expect([first, second].map((ref) => ann.session.bases.get(ref)?.id)).toEqual([undefined, 2]);
  });
});

describe('an edit that arrives after the save', () => {
  it.each(['the same', 'a later'])('reaches the key of a new feature in %s generation', (generation) => {
    const { ann } = team();
    const first = ann.edit({
      op: 'insert',
      id: draftId('1'),
      geometry: parseWkt('LINESTRING (0 0, 1 0, 2 0)'),
      properties: {},
    });
    const late = ann.edit({ id: draftId('1'), geometry: moved(ann.see(draftId('1')).geometry, 1) });
    const stamp = { id: 's', author: 'bob', time: 0 };
    const closed = [first, { ...stamp, type: 'saved', edits: [first.id], keys: [['l', draftId('1'), 7, 4]] }];
    ann.session.load(generation === 'the same' ? [...closed, late] : [summarizePast(closed, stamp), first, late]);
    const [change, ...rest] = pendingChanges(ann.session.fold, ['l']).changes;
    expect([change.op, change.id, formatWkt(change.base.geometry), formatWkt(change.geometry), rest]).toEqual([
      'update',
      7,
      'LINESTRING (0 0, 1 0, 2 0)',
      'LINESTRING (0 0, 1 5, 2 0)',
      [],
    ]);
  });
});
