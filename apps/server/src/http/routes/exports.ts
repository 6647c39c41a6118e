import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { EXPORT_FORMATS, exportedFileName, WARNINGS_HEADER } from '@metes/api/export-formats';
import type { ExportRequest } from '@metes/api/transfer';
import type { FastifyReply } from 'fastify';
import { requireLayer } from '../../store/stored-layer.ts';
import { exportLayer } from '../../transfer/export/export-layer.ts';
import { newScratch } from '../../transfer/io/scratch.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { LayerRequest } from '../app/guard.ts';
import { untilHangUp } from '../app/hang-up.ts';
import type { Services } from '../app/services.ts';
import { warningsHeader } from '../app/warnings-header.ts';

export function registerExportRoutes(app: App, { db, transfers }: Services): void {
  async function send(
    { access, params: { layer } }: LayerRequest,
    request: ExportRequest,
    reply: FastifyReply,
  ): Promise<FastifyReply> {
    const signal = untilHangUp(reply);
    const { path, remove } = await newScratch();
    try {
      const warnings = await exportLayer(transfers, access, layer, request, path, signal);
      const { extension, mediaType } = EXPORT_FORMATS[request.format];
      const name = exportedFileName(await requireLayer(db, access, layer));
      const spelt =
        name === layer
          ? ''
          : `; filename*=UTF-8''${encodeURIComponent(name).replaceAll('(', '%28').replaceAll(')', '%29')}.${extension}`;
      const { size } = await stat(path);
      signal.throwIfAborted();
      const file = createReadStream(path);
      const closed = new Promise<void>((resolve) => file.once('close', resolve));
      // The signal comes with the end of the reply too, however it ends.
      signal.addEventListener('abort', () => file.destroy());
      // A layer's id is a slug, so it is safe in a header.
      reply
        .type(mediaType)
        .header('content-disposition', `attachment; filename="${layer}.${extension}"${spelt}`)
        .header('content-length', size)
        .header(WARNINGS_HEADER, warningsHeader(warnings))
        .send(file);
      await closed;
      return reply;
    } finally {
      await remove();
    }
  }

  app.route({
    ...declared('GET /api/projects/:project/layers/:layer/export'),
    handler: (request, reply) => send(request, request.query, reply),
  });
  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/export'),
    bodyLimit: 32 * 1024 * 1024,
    handler: (request, reply) => send(request, request.body, reply),
  });
}
