import { dirname } from 'node:path';
import { distinctNames } from '@metes/api/export-formats';
import type { Limits } from '../../base/limits.ts';
import { problem } from '../../base/problem.ts';
import type { Format } from '../formats/format.ts';
import { FORMATS } from '../formats/formats.ts';
import type { Dataset } from '../infer/dataset.ts';
import { readAt } from '../io/bytes.ts';
import { damaged, type ReadOptions } from '../io/input.ts';
import { unzip } from '../io/unzip.ts';
import { quoted, Warnings } from '../io/warnings.ts';
import { chooseFormat, readClues, unknownFormat } from './choose-format.ts';

const MAX_LAYERS = 200;
function namesEndingIn(extensionsOf: (format: Format) => readonly string[] | undefined): RegExp {
  return new RegExp(`\\.(${FORMATS.flatMap((format) => extensionsOf(format) ?? []).join('|')})$`, 'i');
}

const DATA = namesEndingIn(({ extensions }) => extensions);
const PERHAPS_DATA = namesEndingIn(({ looseExtensions }) => looseExtensions);
const SIBLINGS = namesEndingIn(({ siblingExtensions }) => siblingExtensions);
const NOTES = /(readme|licen[cs]e)[^/]*$/i;
const OTHER_DATA = /\.(json|jsonl|ndjson|zip|kmz|gml|mif|tab|dwg|sqlite|xlsx?|ods)$/i;
const IN_ZIP = new RegExp(`${DATA.source}|${PERHAPS_DATA.source}|${SIBLINGS.source}`, 'i');

export interface OpenDataset {
  readonly dataset: Dataset;
  /** What opening its file raised. */
  readonly warnings: Warnings;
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
    const input = {
      path: paths.get(file) as string,
      name,
      sibling,
      options,
      limits,
      warnings: new Warnings(),
      onClose,
    };
    const clues = readClues(input.path, extension.toLowerCase());
    for (const dataset of chooseFormat(clues).open(input, clues)) opened.push({ dataset, warnings: input.warnings });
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
