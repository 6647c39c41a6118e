import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parseArgs } from 'node:util';
import { EXPORT_FORMAT_IDS, EXPORT_FORMATS, WARNINGS_HEADER } from '@metes/api/export-formats';
import { exportRequestSchema } from '@metes/api/transfer';
import { serverAccess } from '../access/roles.ts';
import { StartupError } from '../base/startup-error.ts';
import { exportLayer } from '../transfer/export/export-layer.ts';
import { newScratch } from '../transfer/io/scratch.ts';
import { type Command, TEXT } from './command.ts';
import {
  checkedOptions,
  PLACE_FLAGS,
  PLACE_HELP,
  printWarnings,
  remoteOf,
  untilInterrupt,
  withTransfers,
} from './place.ts';

const HELP = `Usage: metes export [FILE] --project ID --layer ID [options]

FILE is replaced once the export is complete. It defaults to the layer's id, and "-" is standard output.

  --format NAME                          ${EXPORT_FORMAT_IDS.join(', ')} (default: by FILE's ending); shp is a zip
  --crs CODE                             Like EPSG:4326 (default: the layer's)
  --ids 1,2,3                            Only these features
${PLACE_HELP}`;

async function save(chunks: AsyncIterable<Uint8Array>, file: string): Promise<void> {
  if (file === '-') return pipeline(chunks, process.stdout);
  const unfinished = `${file}.${process.pid}.part`;
  try {
    await pipeline(chunks, createWriteStream(unfinished));
    await rename(unfinished, file);
  } catch (error) {
    await rm(unfinished, { force: true });
    throw new StartupError(`Cannot write ${file}: ${(error as Error).message.split(',')[0]}.`);
  }
}

async function run(args: string[]): Promise<void> {
  const { values: flags, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...PLACE_FLAGS, project: TEXT, layer: TEXT, format: TEXT, crs: TEXT, ids: TEXT },
  });
  const { project, layer } = flags;
  if (positionals.length > 1 || !project || !layer) throw new StartupError(HELP);
  const ending = extname(positionals[0] ?? '')
    .slice(1)
    .toLowerCase();
  const format = flags.format ?? { '': 'gpkg', zip: 'shp', json: 'geojson' }[ending] ?? ending;
  const request = checkedOptions(exportRequestSchema, { format, crs: flags.crs, ids: flags.ids?.split(',') });
  const file = positionals[0]?.replace(/\.shp$/i, '$&.zip') ?? `${layer}.${EXPORT_FORMATS[request.format].extension}`;
  const remote = remoteOf(flags);
  if (remote) {
    const path = `/api/projects/${encodeURIComponent(project)}/layers/${encodeURIComponent(layer)}/export`;
    const response = await remote(path, {
      method: 'POST',
      body: JSON.stringify(request),
      headers: { 'content-type': 'application/json' },
    });
    await save(response.body as AsyncIterable<Uint8Array>, file);
    printWarnings(JSON.parse(response.headers.get(WARNINGS_HEADER) ?? '[]'));
  } else {
    await withTransfers(flags, async (transfers) => {
      const { path, remove } = await newScratch();
      try {
        printWarnings(await exportLayer(transfers, serverAccess(project), layer, request, path, untilInterrupt()));
        await save(createReadStream(path), file);
      } finally {
        await remove();
      }
    });
  }
  if (file !== '-') console.log(`Exported the layer ${layer} to ${file}.`);
}

export const exportCommand: Command = { summary: 'Export a layer to a file', help: HELP, run };
