import { dirname } from 'node:path';
import { distinctNames } from '@metes/api/export-formats';
import type { Limits } from '../../base/limits.ts';
import { type Problem, problem } from '../../base/problem.ts';
import { openCsv } from '../formats/csv/read-csv.ts';
import { openDxf } from '../formats/dxf/read-dxf.ts';
import { openFlatGeobuf } from '../formats/flatgeobuf/read-flatgeobuf.ts';
import { openGeoJson } from '../formats/geojson/read-geojson.ts';
import { openGeoPackage } from '../formats/geopackage/read-geopackage.ts';
import { openGpx } from '../formats/gpx/read-gpx.ts';
import { openKml } from '../formats/kml/read-kml.ts';
import { openDbfTable, openShapefile } from '../formats/shapefile/read-shapefile.ts';
import type { Dataset } from '../infer/dataset.ts';
import { readAt } from '../io/bytes.ts';
import { damaged, type Input, type ReadOptions } from '../io/input.ts';
import { headOf } from '../io/text.ts';
import { unzip } from '../io/unzip.ts';
import { quoted, Warnings } from '../io/warnings.ts';

const MAX_LAYERS = 200;
const FORMATS = 'GeoPackage, Shapefile, GeoJSON, FlatGeobuf, KML, KMZ, GPX, DXF and CSV';
const DATA = /\.(gpkg|shp|geojson(s|l|seq)?|fgb|kml|gpx|dxf|csv|tsv)$/i;
/** In a zip these are data only if nothing else is. */
const PERHAPS_DATA = /\.(json|jsonl|ndjson|txt)$/i;
const NOTES = /(readme|licen[cs]e)[^/]*$/i;
const OTHER_DATA = /\.(json|jsonl|ndjson|zip|kmz|gml|mif|tab|dwg|sqlite|xlsx?|ods)$/i;
const IN_ZIP = new RegExp(`${DATA.source}|${PERHAPS_DATA.source}|\\.(dbf|shx|prj|cpg|gpkg-wal)$`, 'i');

export interface OpenDataset {
  readonly dataset: Dataset;
  /** What opening its file raised. */
  readonly warnings: Warnings;
}

function unknownFormat(cause: string): Problem {
  return problem('unknown_format.file', { cause, formats: FORMATS });
}

/** The content decides the format, and the name only where the content has no mark. */
function openInput(input: Input, extension: string, onClose: (close: () => void) => void): Dataset | Dataset[] {
  const magic = readAt(input.path, 0, 32).toString('latin1');
  if (magic.startsWith('SQLite format 3\0')) return openGeoPackage(input, onClose);
  if (magic.startsWith('fgb\x03fgb')) return openFlatGeobuf(input);
  if (extension === 'shx' || extension === 'prj' || extension === 'cpg') {
    throw damaged(`A .${extension} file is only a part of a Shapefile. Send it together with the .shp and .dbf files.`);
  }
  if (magic.startsWith('\0\0\x27\x0a')) return openShapefile(input);
  if (/^(AC10\d\d|AutoCAD Binary DXF)/.test(magic))
    throw unknownFormat('This is a binary drawing. Save it as ASCII DXF.');
  if (magic.startsWith('\x1f\x8b') || /^(7z\xbc\xaf|Rar!)/.test(magic))
    throw unknownFormat('This archive is no zip. Unpack it, or pack it as a zip.');
  const head = headOf(input.path)
    .replace(/^\ufeff+/, '')
    .replaceAll('\x1e', '')
    .trimStart();
  if (head === '') throw damaged('The file is empty.');
  if (extension === 'dbf') return openDbfTable(input);
  const isTable = /^(csv|tsv)$/.test(extension);
  if (/^\{\s*["}]|^\[\s*[[{\]]/.test(head) || (/json/.test(extension) && !head.startsWith('<')))
    return openGeoJson(input);
  if (/^<[?!A-Za-z]/.test(head)) {
    const root = /<(?:[\w-]+:)?([A-Za-z][\w-]*)/.exec(head.replace(/<!--.*?(-->|$)/gs, ''))?.[1] ?? extension;
    if (/^(kml|Document|Folder|Placemark)$/.test(root)) return openKml(input);
    if (root === 'gpx') return openGpx(input);
    throw unknownFormat(`The file is XML of the kind <${root.slice(0, 40)}>.`);
  }
  if (!isTable && /^(0\s+SECTION|999[\r\n])/.test(head)) return openDxf(input);
  const isBinary = head.split(/[^\t\n\r -\uffff]/).length > 2 + head.length / 50;
  if (!isBinary && (isTable || /^(txt|tab|)$/.test(extension))) return openCsv(input);
  const isKnown = DATA.test(`.${extension}`) || /^(zip|kmz)$/.test(extension);
  throw isKnown
    ? damaged(`The file is damaged, or not what its name .${extension} says.`)
    : unknownFormat('The format of the file is not known.');
}

interface Listing {
  readonly data: string[];
  readonly paths: Map<string, string>;
  /** Files that look like data and are not read. */
  readonly skipped: string[];
}

async function listFiles(path: string, filename: string, limits: Limits): Promise<Listing> {
  if (readAt(path, 0, 2).toString('latin1') !== 'PK' || readAt(path, 2, 1)[0] > 8)
    return { data: [filename], paths: new Map([[filename, path]]), skipped: [] };
  const { names, paths } = await unzip(path, dirname(path), IN_ZIP, limits);
  const lowered = new Set(names.map((name) => name.toLowerCase()));
  const has = (name: string, extension: string): boolean => lowered.has(name.toLowerCase().replace(/\w+$/, extension));
  const isTable = (name: string): boolean => /\.dbf$/i.test(name) && !has(name, 'shp') && !has(name, 'shx');
  const lacksShapes = (name: string): boolean => /\.shx$/i.test(name) && !has(name, 'shp');
  let data = names.filter((name) => DATA.test(name) || isTable(name));
  if (data.length === 0 && names.some(lacksShapes)) throw damaged('The .shp file of the Shapefile is missing.');
  if (data.length === 0) data = names.filter((name) => PERHAPS_DATA.test(name) && !NOTES.test(name));
  if (data.length === 0)
    throw unknownFormat('The zip holds no data that can be imported, and a zip inside it is not opened.');
  const skipped = names.filter((name) => (OTHER_DATA.test(name) || lacksShapes(name)) && !data.includes(name));
  return { data, paths, skipped };
}

/** Every layer of a file or zip, each with a name of its own. The file may be changed, and its folder written to. */
export async function openFile(
  path: string,
  options: ReadOptions,
  limits: Limits,
  onClose: (close: () => void) => void,
): Promise<OpenDataset[]> {
  const { data, paths, skipped } = await listFiles(path, options.filename, limits);
  const byName = new Map([...paths].map(([name, stored]) => [name.toLowerCase(), stored]));
  const opened: OpenDataset[] = [];
  for (const file of data) {
    const [, stem, extension = ''] = /^(.*?)(?:\.([^./\\]*))?$/s.exec(file) ?? [];
    const name =
      (/^doc\.kml$/i.test(file) ? options.filename.replace(/\.\w+$/, '') : stem).split(/[/\\]/).at(-1) || 'layer';
    const sibling = (other: string): string | undefined => byName.get(`${stem}.${other}`.toLowerCase());
    const input = { path: paths.get(file) as string, name, sibling, options, limits, warnings: new Warnings() };
    for (const dataset of [openInput(input, extension.toLowerCase(), onClose)].flat())
      opened.push({ dataset, warnings: input.warnings });
    if (opened.length > MAX_LAYERS) throw problem('too_large.layers', { limit: MAX_LAYERS });
  }
  if (opened.length === 0) throw damaged('The file has no vector layer or table.');
  for (const file of skipped)
    opened[0].warnings.add(
      'file_skipped',
      `${quoted(file)} in the zip is left out. If it is a layer, import it by itself.`,
    );
  const names = distinctNames(
    opened.map(
      ({ dataset }) => [...dataset.name.replace(/[\0\p{Surrogate}]/gu, '').trim()].slice(0, 90).join('') || 'layer',
    ),
  );
  for (const [at, { dataset }] of opened.entries()) dataset.name = names[at];
  return opened;
}
