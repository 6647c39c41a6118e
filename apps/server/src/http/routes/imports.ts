import { PassThrough } from 'node:stream';
import { IMPORT_EVENTS_TYPE } from '@metes/api/media-types';
import type { ImportEvent, ImportReply } from '@metes/api/transfer';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { jsonLine } from '../../base/json-line.ts';
import { problem } from '../../base/problem.ts';
import { loadLayers } from '../../store/stored-layer.ts';
import { type ImportRequest, importFile } from '../../transfer/import/import-file.ts';
import { assertMayImport } from '../../transfer/import/plan-import.ts';
import { previewFile } from '../../transfer/import/preview.ts';
import { asUpload, type Upload } from '../../transfer/import/uploads.ts';
import { assertImportSize, receiveFile } from '../../transfer/io/scratch.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import { expectedProblem, internalProblem } from '../app/errors.ts';
import { confirmRights } from '../app/guard.ts';
import { untilHangUp } from '../app/hang-up.ts';
import type { Services } from '../app/services.ts';

const PROGRESS_MS = 200;
const config = { role: 'contributor' } as const;

/** The status is sent before the outcome is known, so the last line tells that. */
function sendEvents(
  reply: FastifyReply,
  run: (onProgress: ImportRequest['onProgress']) => Promise<ImportReply>,
): FastifyReply {
  const lines = new PassThrough();
  const send = (event: ImportEvent): void => void lines.write(jsonLine(event));
  let sentAt = 0;
  let step = '';
  const onProgress: ImportRequest['onProgress'] = (progress) => {
    if (progress.step === step && Date.now() - sentAt < PROGRESS_MS) return;
    sentAt = Date.now();
    step = progress.step;
    send({ progress });
  };
  const fail = (err: unknown): void => {
    const expected = expectedProblem(err);
    if (!expected) reply.log.error({ err }, 'import failed');
    send({ problem: (expected ?? internalProblem(reply.request)).document });
  };
  void run(onProgress)
    .then((result) => send({ result }), fail)
    .finally(() => lines.end());
  return reply.type(IMPORT_EVENTS_TYPE).header('x-accel-buffering', 'no').send(lines);
}

function addRoutes(app: App, { db, limits, transfers }: Services): void {
  const { uploads } = transfers;

  async function receive({ raw, headers, user }: FastifyRequest, id: string | undefined): Promise<Upload> {
    if (id !== undefined) return uploads.take(user.id, id);
    if (headers['content-type']?.startsWith('multipart/')) {
      throw problem('unsupported_media_type.form');
    }
    assertImportSize(Number(headers['content-length'] ?? 0), limits);
    try {
      return asUpload(await receiveFile(raw.iterator({ destroyOnReturn: false }), limits));
    } catch (error) {
      raw.resume();
      throw raw.errored ? problem('cancelled.upload') : error;
    }
  }

  app.route({
    ...declared('POST /api/projects/:project/imports/preview'),
    config,
    handler: async (request, reply) => {
      const signal = untilHangUp(reply);
      const upload = await receive(request, request.query.upload);
      try {
        await confirmRights(db);
        const layers = await previewFile(transfers, { path: upload.path, query: request.query, signal });
        await uploads.keep(request.user.id, upload);
        return { upload: upload.id, layers };
      } catch (error) {
        await upload.remove();
        throw error;
      }
    },
  });

  app.route({
    ...declared('DELETE /api/projects/:project/imports/preview/:upload'),
    config,
    handler: async (request, reply) => {
      await uploads.drop(request.user.id, request.params.upload);
      return reply.code(204).send();
    },
  });

  app.route({
    ...declared('POST /api/projects/:project/imports'),
    config,
    compress: false,
    handler: async (request, reply) => {
      const {
        params: { project },
        query,
        user,
        access,
      } = request;
      const signal = untilHangUp(reply);
      if (!query.layers)
        assertMayImport(
          access,
          query.layer,
          query.mode,
          (await loadLayers(db, access)).find(({ id }) => id === query.layer),
        );
      const { path, remove } = await receive(request, query.upload);
      const run = (onProgress?: ImportRequest['onProgress']): Promise<ImportReply> =>
        importFile(transfers, { project, user, path, query, signal, onProgress }).finally(remove);
      if (request.headers.accept?.includes(IMPORT_EVENTS_TYPE)) return sendEvents(reply, run);
      const result = await run();
      return reply.code(201).send(result);
    },
  });
}

/** In a scope of their own, where a body of any type is left for the route to stream. */
export async function registerImportRoutes(app: App, services: Services): Promise<void> {
  await app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', (_request, _body, done) => done(null));
    addRoutes(scope as App, services);
  });
}
