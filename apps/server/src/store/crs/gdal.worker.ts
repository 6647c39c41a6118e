import { createRequire } from 'node:module';
import { relative } from 'node:path';
import { gdalFolder } from '../../base/paths.ts';
import { serveJobs } from '../../base/serve-jobs.ts';
import { type GridImage, writeNtv2 } from './write-ntv2.ts';

/* GDAL and PROJ themselves, for what is rare and intricate. They see only a file system in their own memory. */

// biome-ignore lint/suspicious/noExplicitAny: gdal3.js declares neither its C functions nor the JSON that it gives.
type Untyped = any;

let complaints: string[] = [];

const gdal: Untyped = await createRequire(import.meta.url)('gdal3.js/node.js')({
  path: relative('.', gdalFolder()),
  logHandler: (): void => {},
  errorHandler: (text: string): number => complaints.push(text),
});

/** Undefined if GDAL cannot open it. */
async function withDataset<T>(name: string, use: (dataset: Untyped) => Promise<T>): Promise<T | undefined> {
  const pointer = gdal.Module.ccall('GDALOpen', 'number', ['string'], [name]);
  gdal.Module.ccall('CPLErrorReset');
  try {
    return pointer ? await use({ pointer, path: name }) : undefined;
  } finally {
    if (pointer) gdal.Module.ccall('GDALClose', null, ['number'], [pointer]);
  }
}

/** PROJ's reading of a CRS's text. */
export interface CrsReading {
  readonly name: string;
  /** Empty for a site grid. */
  readonly proj4: string;
  /** WKT 1 where that can say it. */
  readonly wkt: string;
  /** As in a .prj file; empty where Esri has no words for it. */
  readonly esriWkt: string;
  readonly kind: 'geographic' | 'projected' | 'site' | 'other';
  readonly datumName: string;
  /** The text itself gives a shift to WGS 84. */
  readonly statesShift: boolean;
  /** Metres or radians. */
  readonly unit: number;
  readonly northFirst: boolean;
}

const KINDS: Record<string, CrsReading['kind']> = {
  GeographicCRS: 'geographic',
  ProjectedCRS: 'projected',
  EngineeringCRS: 'site',
};

function horizontalOf(crs: Untyped): Untyped {
  const inner = crs.source_crs ?? crs.components?.[0];
  return inner ? horizontalOf(inner) : crs;
}

async function readDataset(dataset: Untyped): Promise<CrsReading | undefined> {
  const info = (...options: string[]): Promise<Untyped> => {
    gdal.Module.ccall('CPLErrorReset');
    return gdal.gdalinfo(dataset, options).catch(() => ({}));
  };
  const wktIn = async (format: string): Promise<string> =>
    ((await info('-wkt_format', format)).coordinateSystem?.wkt ?? '').replace(/\n\s*/g, '');
  const whole = (await info()).stac?.['proj:projjson'];
  if (!whole) return undefined;
  const crs = horizontalOf(whole);
  const { datum, datum_ensemble: ensemble } = crs.base_crs ?? crs;
  const [axis] = crs.coordinate_system?.axis ?? [];
  return {
    name: crs.name,
    proj4: (await info('-proj4')).coordinateSystem?.proj4 ?? '',
    wkt: (await wktIn('WKT1')) || (await wktIn('WKT2')),
    esriWkt: await wktIn('WKT1_ESRI'),
    kind: KINDS[crs.type] ?? 'other',
    datumName: (datum ?? ensemble)?.name ?? '',
    statesShift: (whole.components?.[0] ?? whole).type === 'BoundCRS',
    unit: axis?.unit?.conversion_factor ?? (axis?.unit === 'degree' ? Math.PI / 180 : 1),
    northFirst: axis?.direction === 'north',
  };
}

/** Takes WKT, PROJJSON, a PROJ string or a code. */
async function readCrs(text: string): Promise<CrsReading | { readonly complaint: string }> {
  complaints = [];
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  // gdal3.js tells of a CRS only as that of a dataset, so here is one of a single pixel.
  const pixel = `<VRTDataset rasterXSize="1" rasterYSize="1"><SRS>${escaped}</SRS><VRTRasterBand band="1"/></VRTDataset>`;
  gdal.Module.FS.writeFile('/input/crs.vrt', pixel);
  const reading = await withDataset('/input/crs.vrt', readDataset);
  return (
    reading ?? { complaint: (complaints[0] ?? '').replace(/^ERROR \d+: (PROJ: )?(proj_\w+: )?/, '').slice(0, 200) }
  );
}

async function readImage(dataset: Untyped, first?: GridImage): Promise<GridImage> {
  const { size, geoTransform, bands } = await gdal.gdalinfo(dataset);
  const [latitude, longitude] = bands;
  const isShift = latitude?.description === 'latitude_offset' && longitude?.description === 'longitude_offset';
  // Only the first image of a file has to say what it holds.
  if (!first && !(isShift && (latitude.unit ?? 'arc-second') === 'arc-second')) throw new Error('It holds no shifts.');
  const options = ['-of', 'ENVI', '-ot', 'Float32', '-unscale', '-b', '1', '-b', '2', '-co', 'INTERLEAVE=BSQ'];
  const { local } = await gdal.gdal_translate(dataset, options, 'grid');
  const [left, columnStep, , top, , down] = geoTransform;
  return {
    columns: size[0],
    rows: size[1],
    west: left + columnStep / 2,
    north: top + down / 2,
    columnStep,
    rowStep: -down,
    westwards: first?.westwards ?? longitude.metadata?.['']?.positive_value === 'west',
    values: new Float32Array(gdal.Module.FS.readFile(local).buffer),
  };
}

/** Turns a grid in PROJ's GeoTIFF form into NTv2. Undefined if it is none. */
async function convertGrid(bytes: Uint8Array): Promise<Uint8Array | undefined> {
  gdal.Module.FS.writeFile('/input/grid.tif', bytes);
  const images: GridImage[] = [];
  try {
    for (;;) {
      const name = `GTIFF_DIR:${images.length + 1}:/input/grid.tif`;
      const image = await withDataset(name, (dataset) => readImage(dataset, images[0]));
      if (!image) return images.length > 0 ? writeNtv2(images) : undefined;
      images.push(image);
    }
  } catch {
    return undefined;
  }
}

const GDAL_JOBS = { readCrs, convertGrid };
export type GdalJobs = typeof GDAL_JOBS;

serveJobs(GDAL_JOBS);
