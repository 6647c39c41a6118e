import type { Format } from '../format.ts';
import { openGeoJson } from './read-geojson.ts';
import { geoJsonSink } from './write-geojson.ts';

const JSON_START = /^\{\s*["}]|^\[\s*[[{\]]/;

export const geoJson: Format = {
  id: 'geojson',
  label: 'GeoJSON',
  extensions: ['geojson', 'geojsons', 'geojsonl', 'geojsonseq'],
  looseExtensions: ['json', 'jsonl', 'ndjson'],
  sniff: ({ head, extension }) => JSON_START.test(head) || (extension.includes('json') && !head.startsWith('<')),
  open: (input) => [openGeoJson(input)],
  write: geoJsonSink,
};
