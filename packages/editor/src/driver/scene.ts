import { type Geometry, parseWkt } from '@metes/geometry';
import { ALL_CAPABILITIES, type CrsDefinition, type Feature, type Layer, type Properties } from '@metes/model';
import { isRefusal } from '@metes/refusals';

type SceneFeature = string | { readonly wkt: string | null; readonly properties?: Properties };

/** A layer for a test. Its features get the keys 1, 2, 3 and so on. */
export interface SceneLayer extends Partial<Omit<Layer, 'id'>> {
  readonly geometryType: string | null;
  readonly features?: readonly SceneFeature[];
  /** Features that the editor hears of only when it asks for them. */
  readonly unloaded?: readonly SceneFeature[];
}

const PROJ_STRINGS = {
  'EPSG:25832': '+proj=utm +zone=32 +ellps=GRS80 +towgs84=0,0,0,0,0,0,0 +units=m',
  'EPSG:3857': '+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null',
  'EPSG:4326': '+proj=longlat +datum=WGS84',
  'EPSG:31255':
    '+proj=tmerc +lat_0=0 +lon_0=13.3333333333333 +k=1 +x_0=0 +y_0=-5000000 +ellps=bessel ' +
    '+towgs84=577.326,90.129,463.919,5.137,1.474,5.297,2.4232 +units=m',
  'EPSG:2056':
    '+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +k_0=1 +x_0=2600000 +y_0=1200000 +ellps=bessel ' +
    '+towgs84=674.374,15.056,405.346,0,0,0,0 +units=m',
};

export const SCENE_CRS = 'EPSG:25832';

export const SCENE_CRS_DEFINITIONS: readonly CrsDefinition[] = Object.entries(PROJ_STRINGS).map(([code, proj4]) => ({
  code,
  name: code,
  proj4,
  geographic: proj4.includes('longlat'),
}));

export function geometryOf(wkt: string): Geometry {
  const geometry = parseWkt(wkt);
  if (isRefusal(geometry)) throw new Error(geometry.reason);
  return geometry;
}

export function sceneLayer(id: string, { features, unloaded, ...layer }: SceneLayer): Layer {
  return {
    id,
    name: id,
    crs: layer.geometryType === null ? null : SCENE_CRS,
    fields: [],
    readOnly: false,
    capabilities: ALL_CAPABILITIES,
    transactionGroup: null,
    requireValid: false,
    precision: null,
    style: null,
    ...layer,
  };
}

export function sceneFeatures({ features = [], unloaded = [] }: SceneLayer): Feature[] {
  return [...features, ...unloaded].map((given, index) => {
    const { wkt, properties = {} } = typeof given === 'string' ? { wkt: given } : given;
    return { id: index + 1, version: 0, geometry: wkt === null ? null : geometryOf(wkt), properties };
  });
}
