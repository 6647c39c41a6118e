import { inheritProperties } from '@metes/edits/inherit-properties';
import { differing, mergedValues } from '@metes/edits/merge/merge-features';
import type { ProposedChange } from '@metes/edits/proposal';
import type { Geometry } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';

/**
 * The changes that take a sliver from `giver` and add it to `taker`, with their values. Only fields that have a merge
 * policy change, as the taker stays what it was. A sliver that is one part of several brings only what a split would
 * share out to it.
 */
export function withSliverValues(
  layer: Layer,
  sliver: Geometry,
  [giver, removal]: [Feature, ProposedChange],
  [taker, growth]: [Feature, ProposedChange],
): ProposedChange[] {
  if (growth.op !== 'update') return [removal, growth];
  const withPolicy = layer.fields.filter(({ mergePolicy = 'largest', unique }) => mergePolicy !== 'largest' && !unique);
  if (removal.op !== 'update') {
    const properties = differing(mergedValues({ ...layer, fields: withPolicy }, [taker, giver]), taker);
    return [removal, { ...growth, properties, parents: [giver.id] }];
  }
  const fields = withPolicy.filter(({ splitPolicy }) => splitPolicy === 'ratio');
  const parent = { feature: giver, as: 'split' } as const;
  const piece = { ...giver, geometry: sliver, properties: inheritProperties(fields, parent, sliver) };
  return [
    { ...removal, properties: inheritProperties(fields, parent, removal.geometry ?? null) },
    { ...growth, properties: differing(mergedValues({ ...layer, fields }, [taker, piece]), taker) },
  ];
}
