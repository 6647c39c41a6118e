import {
  area,
  bounds,
  boxesIntersect,
  cleanCoverage,
  coverageGaps,
  difference,
  distanceTo,
  intersection,
  isValid,
  merge,
  placeKey,
} from '@metes/geometry';
import { expect, test } from 'vitest';
import { countiesProject } from './counties.ts';
import { townProject } from './town.ts';
import { townFeatures } from './town-features.ts';

const verticesOf = ({ parts }) => parts.flatMap(({ paths }) => paths.flatMap(({ points }) => points));

test('counties and countries are valid, and no edge runs across the whole map', () => {
  const [world, counties] = countiesProject().layers;
  expect(counties.features.length).toBeGreaterThan(3200);
  expect(counties.features[0].properties).toEqual({
    name: 'Autauga',
    state: 'Alabama',
    region: 'South',
    fips: '01001',
  });
  const crossesMap = ({ points }) =>
    points.some(([x, y], at) => at > 0 && y > -85 && Math.abs(x - points[at - 1][0]) > 90);
  const broken = [...world.features, ...counties.features].filter(
    ({ geometry }) => !isValid(geometry) || geometry.parts.some(({ paths }) => paths.some(crossesMap)),
  );
  expect(broken.map(({ properties }) => properties.name)).toEqual([]);
});

test('parcels do not overlap, share every vertex of a common boundary, and hold the buildings', () => {
  const town = townFeatures();
  expect(
    Object.values(town)
      .flat()
      .filter(({ geometry }) => geometry && !isValid(geometry)),
  ).toEqual([]);
  const parcels = town.parcels.map(({ geometry }) => geometry);
  const near = (shape) => parcels.filter((other) => other !== shape && boxesIntersect(bounds(shape), bounds(other)));
  for (const parcel of parcels) {
    const own = new Set(verticesOf(parcel).map(placeKey));
    const touching = near(parcel)
      .flatMap(verticesOf)
      .filter((vertex) => distanceTo(parcel, vertex) < 0.01);
    expect(touching.filter((vertex) => !own.has(placeKey(vertex)))).toEqual([]);
    const overlap = intersection(parcel, near(parcel));
    expect(overlap ? area(overlap) : 0).toBe(0);
  }
  for (const { geometry } of town.buildings)
    expect(near(geometry).some((parcel) => !difference(geometry, [parcel]))).toBe(true);
});

test('a piece that is split off a parcel gets no number or address, keeps the owner and shares the value', () => {
  const { fields } = townProject().layers.find(({ id }) => id === 'parcels');
  expect(fields.map(({ name, splitPolicy }) => [name, splitPolicy])).toEqual([
    ['number', 'unset'],
    ['address', 'unset'],
    ['owner', undefined],
    ['value', 'ratio'],
  ]);
});

test('the allotments miss each other, and Clean coverage mends that at its usual tolerance', () => {
  const overlapsIn = (shapes) => shapes.filter((shape, at) => intersection(shape, shapes.slice(0, at)));
  const drawn = townFeatures().allotments.map(({ geometry }) => geometry);
  expect(overlapsIn(drawn)).not.toEqual([]);
  const clean = cleanCoverage(drawn, 0.5);
  expect(overlapsIn(clean)).toEqual([]);
  expect(coverageGaps(clean)).toEqual([]);
  expect(merge(clean).parts).toHaveLength(1);
});
