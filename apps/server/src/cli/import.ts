import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { parseArgs } from 'node:util';
import { IMPORT_EVENTS_TYPE } from '@metes/api/media-types';
import {
  type ImportEvent,
  type ImportProgress,
  type ImportQuery,
  type ImportReply,
  importQuerySchema,
} from '@metes/api/transfer';
import { counted } from '@metes/model';
import yazl from 'yazl';
import { requireUser } from '../access/accounts.ts';
import { StartupError } from '../base/startup-error.ts';
import { importFile } from '../transfer/import/import-file.ts';
import { receiveFile } from '../transfer/io/scratch.ts';
import { type Command, TEXT } from './command.ts';
import {
  checkedOptions,
  PLACE_FLAGS,
  PLACE_HELP,
  printWarnings,
  type Remote,
  remoteOf,
  untilInterrupt,
  withTransfers,
} from './place.ts';

const HELP = `Usage: metes import FILE --project ID [options]

Reads GeoPackage, Shapefile, GeoJSON, FlatGeobuf, KML, KMZ, GPX, DXF and CSV, also zipped. All or nothing is imported.

  --layer ID                             A new layer, or one to append to (default: new, named after the file)
  --mode create|append                   Refuse to do the other
  --source NAME                          Take only this layer of the file
  --crs CODE                             Of the file's coordinates, like EPSG:25832
  --encoding NAME                        Like windows-1252 (default: what the file says, or detected)
  --decimal point|comma                  Where 1,234 could be either
  --date-order dmy|mdy                   Where 01/02/2024 could be either
  --x NAME --y NAME                      The coordinate columns of a CSV
  --columns ORDER                        Of a survey point file without column names, like PNEZD
  --user NAME                            The author, when the database is opened directly (default: admin)
${PLACE_HELP}`;

/** The file itself or, if it has parts beside it as a Shapefile has, a zip of them all. */
async function bytesOf(path: string): Promise<() => Readable> {
  const found = await stat(path).catch(() => undefined);
  if (!found || found.isDirectory()) throw new StartupError(`There is no file ${path}.`);
  const stemOf = (name: string): string => basename(name, extname(name)).toLowerCase();
  const wanted = /\.(shp|shx|dbf)$/i.test(path)
    ? /\.(shp|shx|dbf|prj|cpg)$/i
    : /\.gpkg$/i.test(path)
      ? /\.gpkg(-wal)?$/i
      : undefined;
  const parts = wanted
    ? (await readdir(dirname(path))).filter((name) => stemOf(name) === stemOf(path) && wanted.test(name))
    : [];
  if (parts.length < 2) return () => createReadStream(path);
  return () => {
    const zip = new yazl.ZipFile();
    for (const name of parts) zip.addFile(join(dirname(path), name), name, { compress: false });
    zip.on('error', (error) => (zip.outputStream as Readable).destroy(error)).end();
    return zip.outputStream as Readable;
  };
}

function showProgress({ step, done, total }: ImportProgress): void {
  if (process.stderr.isTTY) process.stderr.write(`${step} ${done}${total ? ` of ${total}` : ''}\x1b[K\r`);
}

async function importThrough(
  remote: Remote,
  project: string,
  query: ImportQuery,
  body: Readable,
): Promise<ImportReply> {
  const given = new URLSearchParams(
    Object.entries(query).filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
  );
  const init = { method: 'POST', body, duplex: 'half', headers: { accept: IMPORT_EVENTS_TYPE } } as const;
  const response = await remote(`/api/projects/${encodeURIComponent(project)}/imports?${given}`, init);
  try {
    for await (const line of createInterface({ input: Readable.from(response.body ?? []) })) {
      const event: ImportEvent = JSON.parse(line);
      if ('result' in event) return event.result;
      if ('problem' in event) throw new StartupError(event.problem.detail);
      showProgress(event.progress);
    }
  } catch (error) {
    if (error instanceof StartupError) throw error;
  }
  throw new StartupError("The connection was lost. The project's history shows whether the import was complete.");
}

async function run(args: string[]): Promise<void> {
  const { values: flags, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...PLACE_FLAGS,
      project: TEXT,
      layer: TEXT,
      mode: TEXT,
      source: TEXT,
      crs: TEXT,
      encoding: TEXT,
      decimal: TEXT,
      'date-order': TEXT,
      x: TEXT,
      y: TEXT,
      columns: TEXT,
      user: TEXT,
    },
  });
  const [file] = positionals;
  const { project } = flags;
  if (positionals.length !== 1 || !project) throw new StartupError(HELP);
  const query = checkedOptions(importQuerySchema, {
    ...flags,
    dateOrder: flags['date-order'],
    filename: basename(file),
  });
  const open = await bytesOf(file);
  const remote = remoteOf(flags);
  const { layers, warnings } = await (remote
    ? importThrough(remote, project, query, open())
    : withTransfers(flags, async (transfers) => {
        const signal = untilInterrupt();
        const user = await requireUser(transfers.db, flags.user ?? 'admin');
        const { path, remove } = await receiveFile(open(), transfers.limits);
        return importFile(transfers, { project, user, path, query, signal, onProgress: showProgress }).finally(remove);
      }));
  printWarnings(warnings);
  for (const { id, imported } of layers) console.log(`Imported ${counted(imported, 'feature')} into the layer ${id}.`);
}

export const importCommand: Command = { summary: 'Import a file into a project', help: HELP, run };
