import type { Format } from '../format.ts';
import { openGeoPackage } from './read-geopackage.ts';
import { geoPackageSink } from './write-geopackage.ts';

export const geoPackage: Format = {
  id: 'gpkg',
  label: 'GeoPackage',
  extensions: ['gpkg'],
  siblingExtensions: ['gpkg-wal'],
  sniff: ({ magic }) => magic.startsWith('SQLite format 3\0'),
  open: openGeoPackage,
  write: geoPackageSink,
};
