import { IMPORT_EVENTS_TYPE } from '@metes/api/media-types';
import type {
  ImportEvent,
  ImportProgress,
  ImportQuery,
  ImportReply,
  LayerChoice,
  Preview,
  PreviewQuery,
} from '@metes/api/transfer';
import { signal } from '@preact/signals';
import { ApiError, addressOf, api, userHeader } from '../../client/http.ts';

export type ReadOptions = Omit<PreviewQuery, 'filename' | 'upload'>;

/** While sending, `done` and `total` count bytes. */
export type Progress = ImportProgress | { readonly step: 'sending'; readonly done: number; readonly total: number };

type UploadRoute = 'POST /api/projects/:project/imports' | 'POST /api/projects/:project/imports/preview';

function lastEvent<T>(lines: string): T | undefined {
  try {
    return JSON.parse(lines.trimEnd().split('\n').at(-1) ?? '');
  } catch {
    return undefined;
  }
}

/** A file on its way into a project. It is sent once, and again only if the server no longer has it. */
export class SentFile {
  readonly file: File;
  readonly progress = signal<Progress | null>(null);
  readonly #project: string;
  #upload: string | undefined;

  constructor(project: string, file: File) {
    this.file = file;
    this.#project = project;
  }

  /** Unlike fetch, XMLHttpRequest tells how far an upload has come. */
  #send<T>(route: UploadRoute, query: object, cancel: AbortSignal): Promise<T> {
    const given = Object.entries({ ...query, filename: this.file.name, upload: this.#upload }).filter(
      ([, value]) => value,
    );
    const request = new XMLHttpRequest();
    request.open('POST', addressOf(route, { project: this.#project, query: Object.fromEntries(given) }));
    for (const [name, value] of Object.entries({ accept: IMPORT_EVENTS_TYPE, ...userHeader() }))
      request.setRequestHeader(name, value);

    request.upload.onprogress = ({ loaded, total }): void => {
      this.progress.value = loaded < total ? { step: 'sending', done: loaded, total } : { step: 'reading', done: 0 };
    };
    request.onprogress = (): void => {
      const event = lastEvent<ImportEvent>(request.responseText.slice(-200));
      if (event && 'progress' in event) this.progress.value = event.progress;
    };
    this.progress.value = { step: 'reading', done: 0 };
    cancel.throwIfAborted();
    cancel.addEventListener('abort', () => request.abort());
    request.send(this.#upload ? null : this.file);
    return new Promise((resolve, reject) => {
      request.onloadend = (): void => {
        const answer = lastEvent<T & ApiError['problem']>(request.responseText);
        if (request.status === 200 && answer) resolve(answer);
        else reject(new ApiError(answer?.detail ? answer : null));
      };
    });
  }

  async #post<T>(route: UploadRoute, query: object, cancel: AbortSignal): Promise<T> {
    try {
      return await this.#send<T>(route, query, cancel);
    } catch (error) {
      if (!(error instanceof ApiError) || error.problem?.code !== 'upload_gone') throw error;
      this.#upload = undefined;
      return await this.#send<T>(route, query, cancel);
    } finally {
      // The server keeps the file only after a preview that succeeded.
      this.#upload = undefined;
    }
  }

  async preview(options: ReadOptions, cancel: AbortSignal): Promise<Preview> {
    const preview = await this.#post<Preview>('POST /api/projects/:project/imports/preview', options, cancel);
    this.#upload = preview.upload;
    return preview;
  }

  async import(
    options: ReadOptions & Pick<ImportQuery, 'outsideCrs' | 'inexact'>,
    layers: readonly LayerChoice[],
    cancel: AbortSignal,
  ): Promise<ImportReply> {
    const last = await this.#post<ImportEvent>(
      'POST /api/projects/:project/imports',
      { ...options, layers: JSON.stringify(layers) },
      cancel,
    );
    if ('result' in last) return last.result;
    throw new ApiError('problem' in last ? last.problem : null);
  }

  /** If this fails, the server drops the file by itself a little later. */
  release(): void {
    if (!this.#upload) return;
    api('DELETE /api/projects/:project/imports/preview/:upload', {
      project: this.#project,
      upload: this.#upload,
    }).catch(() => {});
  }
}
