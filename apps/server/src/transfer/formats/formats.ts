import { csv } from './csv/csv.ts';
import { dxf } from './dxf/dxf.ts';
import { flatGeobuf } from './flatgeobuf/flatgeobuf.ts';
import type { Format } from './format.ts';
import { geoJson } from './geojson/geojson.ts';
import { geoPackage } from './geopackage/geopackage.ts';
import { gpx } from './gpx/gpx.ts';
import { kml } from './kml/kml.ts';
import { shapefile } from './shapefile/shapefile.ts';

/** A file is of the first format that sniffs it, so those with the surest marks come first. */
export const FORMATS: readonly Format[] = [geoPackage, flatGeobuf, shapefile, dxf, geoJson, kml, gpx, csv];
