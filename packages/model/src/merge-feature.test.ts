import { parseWkt } from '@metes/geometry';
import { expect, it } from 'vitest';
import { deletionConflicts, mergeFeature } from './merge-feature.ts';

const base = { geometry: parseWkt('POINT (0 0)'), properties: { name: 'a', height: 1 } };
const theirs = { geometry: parseWkt('POINT (1 0)'), properties: { name: 'b', height: 1 } };

it('merges different fields, and takes equal values for no conflict', () => {
  expect(mergeFeature(base, theirs, { properties: { height: 2, name: 'b' } })).toEqual({
    properties: { height: 2 },
    conflicts: [],
  });
});

it('does not write back values that the author only repeated', () => {
  expect(mergeFeature(base, theirs, base)).toEqual({ properties: {}, conflicts: [] });
});

it('lets mine win a conflict and reports all three values', () => {
  const geometry = parseWkt('POINT (2 0)');
  expect(mergeFeature(base, theirs, { geometry, properties: { name: null } })).toEqual({
    geometry,
    properties: { name: null },
    conflicts: [
      { kind: 'attribute', field: 'name', base: 'a', theirs: 'b', mine: null },
      { kind: 'geometry', base: base.geometry, theirs: theirs.geometry, mine: geometry },
    ],
  });
});

it('writes unconditionally without a base', () => {
  expect(mergeFeature({}, theirs, base)).toEqual({ geometry: base.geometry, properties: { name: 'a' }, conflicts: [] });
});

it('tells what a deletion would wipe out unseen', () => {
  expect(deletionConflicts(base, theirs).map(({ kind }) => kind)).toEqual(['attribute', 'geometry']);
  expect(deletionConflicts(base, base)).toEqual([]);
});
