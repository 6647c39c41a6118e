import { expect, test } from 'vitest';
import { area, coverageGaps, distanceTo, intersection, merge, parseWkt } from '../../packages/geometry/src/index.ts';
import { openMap } from '../support/map-page.ts';
import { copyDemo, sharedSite } from '../support/site.ts';

const at = (x, y) => [567000 + x, 5718000 + y];

async function openTown(layer, center, resolution) {
  const town = await copyDemo(await sharedSite(), 'town');
  const open = () => openMap(town.owner, town.id, { layer, center, resolution });
  const shapes = async (id) => {
    const { features } = await town.owner.get(`${town.path}/layers/${id}/features?limit=1000&geometry=wkt`);
    return features.map(({ geometry }) => parseWkt(geometry));
  };
  return { town, open, shapes };
}

/** In square metres. The town's corners are rounded to the millimetre, so it has hairlines from the start. */
const overlapIn = (shapes) =>
  shapes.reduce((sum, shape, nth) => {
    const shared = intersection(shape, shapes.slice(0, nth));
    return sum + (shared ? area(shared) : 0);
  }, 0);

test('land use is offered when a parcel corner leaves it behind, and then follows splits and moves', async () => {
  const { open, shapes } = await openTown('parcels', at(245, 378), 0.15);
  const before = await shapes('landuse');
  const map = await open();
  await map.run('Toggle editing', 'Enable topological editing', 'Vertex tool (current layer)');
  await map.click(at(243.348, 368.32), at(244, 364));
  await map.sees('"Land use" shares what moved, and stayed behind');
  await map.button('Include it').click();
  await map.holds(1);
  await map.click(at(215.164, 362.329), at(212, 356));
  await map.holds(2);
  await map.run('Split features');
  await map.click(at(278, 375.7), at(271.2, 408));
  await map.rightClick(at(271.2, 408));
  await map.holds(3);
  await map.run('Save for all layers');
  await map.sees('Saved as commit');

  const landUse = await shapes('landuse');
  const onEdge = (place) => landUse.filter((shape) => distanceTo(shape, place) < 0.2).length;
  expect([onEdge(at(244, 364)), onEdge(at(212, 356))]).toEqual([2, 3]);
  expect(overlapIn(landUse)).toBeLessThanOrEqual(overlapIn(before));
  expect(overlapIn(await shapes('parcels'))).toBe(0);
});

test('the allotments are cleaned in one step, and the switches stay personal', async () => {
  const { town, open, shapes } = await openTown('allotments', at(613, 415), 0.08);
  const map = await open();
  await map.run('Enable topological editing', 'Clean coverage');
  await map.sees('Makes neighbours share their boundaries exactly');
  await map.button('Modify all features').click();
  await map.holds(1);
  await map.run('Save layer edits');
  await map.sees('Saved as commit');
  const plots = await shapes('allotments');
  expect([overlapIn(plots), coverageGaps(plots), merge(plots).parts.length]).toEqual([0, [], 1]);

  const isOn = (each) => each.button('Enable topological editing').getAttribute('aria-pressed');
  await map.page.reload();
  expect(await isOn(await map.ready())).toBe('true');
  const teammate = await open();
  expect(await isOn(teammate)).toBe('false');
  await map.run('Snapping options');
  await map.button("Make these two the project's default").click();
  await map.sees('Teammates now start');
  expect((await town.owner.get(town.path)).settings.snapping.topological).toBe(true);
  await teammate.page.reload();
  expect(await isOn(await teammate.ready())).toBe('true');
});
