import { type Geometry, parseWkt, point } from '@metes/geometry';
import type { DemoFeature, DemoProject } from './demo-project.ts';

const NAME = [{ name: 'name', type: 'text' }] as const;

const RESERVE = `MULTIPOLYGON (((179.93 -17.08, 180 -17.08, 180 -17.03, 179.93 -17.03, 179.93 -17.08)),
  ((-180 -17.08, -179.92 -17.08, -179.92 -17.03, -180 -17.03, -180 -17.08)))`;

/** An island that 180° runs through, with layers in three CRSs. `countries` are those of the other demo. */
export function taveuniProject(countries: readonly DemoFeature[]): DemoProject {
  const beacons = [point([812_000, 8_121_000]), point([817_500, 8_131_000]), point([808_000, 8_148_000])];
  return {
    id: 'taveuni',
    name: 'Taveuni, across 180°',
    crs: 'EPSG:3460',
    settings: { layer: 'reserves', view: { center: [2_133_000, 4_012_000], resolution: 75 } },
    source: 'Load Fiji from Natural Earth, with an invented reserve and invented beacons',
    layers: [
      {
        id: 'islands',
        name: 'Islands',
        geometryType: 'MULTIPOLYGON',
        crs: 'EPSG:4326',
        readOnly: true,
        fields: [...NAME],
        style: { type: 'single', symbol: { fill: '#bcd9aecc', stroke: '#66707a', strokePixels: 0.6 } },
        features: countries.filter(({ properties }) => properties.name === 'Fiji'),
      },
      {
        id: 'reserves',
        name: 'Reserves (WGS 84)',
        geometryType: 'MULTIPOLYGON',
        crs: 'EPSG:4326',
        fields: [...NAME],
        style: { type: 'single', symbol: { fill: '#aed0e099', stroke: '#3c7896', strokePixels: 1.5 } },
        features: [{ geometry: parseWkt(RESERVE) as Geometry, properties: { name: 'South reef' } }],
      },
      {
        id: 'beacons',
        name: 'Beacons (Fiji 1956)',
        geometryType: 'POINT',
        crs: 'EPSG:3141',
        fields: [...NAME],
        features: beacons.map((geometry, at) => ({ geometry, properties: { name: `Beacon ${at + 1}` } })),
      },
    ],
  };
}
