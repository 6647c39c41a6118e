import usAtlas from 'us-atlas/counties-10m.json';
import worldAtlas from 'world-atlas/countries-50m.json';
import { readRegions } from './atlas.ts';
import type { DemoProject } from './demo-project.ts';

/** The Census Bureau's regions, by the FIPS codes of their states. */
const REGIONS = [
  { name: 'Northeast', fill: '#c9bfe3', states: '09 23 25 33 34 36 42 44 50' },
  { name: 'Midwest', fill: '#bcd9ae', states: '17 18 19 20 26 27 29 31 38 39 46 55' },
  { name: 'South', fill: '#f0cdab', states: '01 05 10 11 12 13 21 22 24 28 37 40 45 47 48 51 54' },
  { name: 'West', fill: '#aed0e0', states: '02 04 06 08 15 16 30 32 35 41 49 53 56' },
];

export function countiesProject(): DemoProject {
  const states = new Map(usAtlas.objects.states.geometries.map(({ id, properties }) => [id, properties.name]));
  const counties = readRegions(usAtlas, 'counties').sort((a, b) => Number(a.code) - Number(b.code));
  const shapes = { geometryType: 'MULTIPOLYGON', crs: 'EPSG:4326' };
  return {
    id: 'counties',
    name: 'US counties',
    crs: 'EPSG:3857',
    settings: { view: { center: [-10_700_000, 4_600_000], resolution: 9000 } },
    source: 'Load counties from the US Census Bureau and countries from Natural Earth',
    layers: [
      {
        ...shapes,
        id: 'world',
        name: 'World',
        readOnly: true,
        fields: [{ name: 'name', type: 'text' }],
        style: { type: 'single', symbol: { fill: '#9aa3a033', stroke: '#9aa3a0', strokePixels: 0.6 } },
        features: readRegions(worldAtlas, 'countries').map(({ name, geometry }) => ({
          geometry,
          properties: { name },
        })),
      },
      {
        ...shapes,
        id: 'counties',
        name: 'Counties',
        fields: [
          { name: 'name', type: 'text' },
          { name: 'state', type: 'text' },
          { name: 'region', type: 'text', values: REGIONS.map(({ name }) => name) },
          { name: 'fips', type: 'text', length: 5, splitPolicy: 'unset', duplicatePolicy: 'unset' },
        ],
        style: {
          type: 'categorized',
          field: 'region',
          symbol: { fill: '#d9d6cfcc', stroke: '#66707a', strokePixels: 0.5 },
          classes: REGIONS.map(({ name, fill }) => ({ value: name, symbol: { fill: `${fill}cc` } })),
          labelField: 'name',
        },
        features: counties.map(({ code, name, geometry }) => {
          const region = REGIONS.find((each) => each.states.includes(code.slice(0, 2)))?.name ?? null;
          return { geometry, properties: { name, state: states.get(code.slice(0, 2)) ?? null, region, fips: code } };
        }),
      },
    ],
  };
}
