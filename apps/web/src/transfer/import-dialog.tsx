import type { ImportReply, LayerChoice, SourceLayer } from '@metes/api/transfer';
import { downloadZip } from 'client-zip';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { lacksRole } from '../layers/layer-changes.ts';
import { ApiError } from '../server/http.ts';
import { zoomToLayers } from '../shell/view-commands.tsx';
import { crsCode } from '../site/crs-picker.tsx';
import { type Close, Dialog, openDialog } from '../ui/dialog.tsx';
import { Note } from '../ui/states.tsx';
import { notify } from '../ui/toasts.tsx';
import { useLoad } from '../ui/use-async.ts';
import { counted, listed } from '../ui/words.ts';
import { useWorkspace, type Workspace } from '../workspace/workspace.ts';
import { ProgressLine } from './progress-line.tsx';
import { ReadOptionsForm } from './read-options.tsx';
import { type ReadOptions, SentFile } from './sent-file.ts';
import { appendable, type Decision, SourceForm } from './source-form.tsx';
import { WarningNotes } from './warning-notes.tsx';

const LOST = "The connection was lost. The project's history shows whether the import was complete.";

function toChoice(source: SourceLayer, { target, name, crs, fields }: Decision): LayerChoice {
  const into = target ? { layer: target, mode: 'append' as const } : { name };
  // Another encoding may have given the fields other names.
  const current = fields.filter((field) => source.fields.some((each) => each.name === field.source));
  return { source: source.source, ...into, crs: source.geometryType ? crsCode(crs) : undefined, fields: current };
}

function isComplete(source: SourceLayer, { target, name, crs, fields }: Decision): boolean {
  const hasNames = fields.every((field) => field.skip || field.name?.trim() !== '');
  return hasNames && (target !== '' || name.trim() !== '') && (!source.geometryType || /^\w+:\d+$/.test(crsCode(crs)));
}

function ImportDialog({ file, close }: { file: File; close: Close<ImportReply> }): VNode {
  const workspace = useWorkspace();
  const [sent, closing] = useMemo(() => [new SentFile(workspace.id, file), new AbortController()] as const, []);
  const [options, setOptions] = useState<ReadOptions>({});
  const [changes, setChanges] = useState<ReadonlyMap<string, Partial<Decision>>>(new Map());
  const [isRunning, setRunning] = useState(false);
  const preview = useLoad((signal) => sent.preview(options, signal), [JSON.stringify(options)]);
  useEffect(
    () => () => {
      closing.abort();
      sent.release();
    },
    [],
  );
  const form = useRef<HTMLFieldSetElement>(null);
  // The dialog opens before it has any input to focus.
  useEffect(() => form.current?.querySelector('input')?.focus({ preventScroll: true }), [preview.value !== undefined]);
  const targets = appendable(workspace);
  const usual = targets.find(({ id }) => id === workspace.editor.project.activeLayerId.value) ?? targets[0];
  const mustAppend = lacksRole(workspace, 'admin') !== null;
  const sources = preview.value?.layers ?? [];
  const decisionOf = ({ source, crs }: SourceLayer): Decision => ({
    skip: false,
    target: mustAppend ? (usual?.id ?? '') : '',
    name: source,
    crs: crs ?? '',
    fields: [],
    ...changes.get(source),
  });
  const chosen = sources.filter((source) => !decisionOf(source).skip);
  const run = async (): Promise<void> => {
    setRunning(true);
    try {
      close(
        await sent.import(
          options,
          chosen.map((source) => toChoice(source, decisionOf(source))),
          closing.signal,
        ),
      );
    } catch (error) {
      if (closing.signal.aborted) return notify('The import was cancelled.');
      throw error instanceof ApiError && !error.problem ? new Error(LOST) : error;
    } finally {
      setRunning(false);
    }
  };
  const isBusy = preview.loading || isRunning;
  const isReady =
    !preview.problem && chosen.length > 0 && chosen.every((source) => isComplete(source, decisionOf(source)));
  return (
    <Dialog
      title={`Import ${file.name}`}
      size="medium"
      action="Import"
      disabled={preview.loading || !isReady}
      close={close}
      onSubmit={run}
    >
      {isBusy && <ProgressLine sent={sent} />}
      {!isBusy && (
        <Note>
          {preview.problem ??
            (mustAppend && !usual && 'No layer takes new features, and making one takes the role admin.')}
        </Note>
      )}
      <fieldset ref={form} class="import-form stack" disabled={isRunning}>
        <ReadOptionsForm sources={sources} options={options} onOptions={setOptions} />
        {sources.map((source) => (
          <SourceForm
            key={source.source}
            source={source}
            isOptional={sources.length > 1}
            decision={decisionOf(source)}
            onChange={(change) =>
              setChanges(new Map(changes).set(source.source, { ...changes.get(source.source), ...change }))
            }
          />
        ))}
      </fieldset>
    </Dialog>
  );
}

/** Loose files travel as one zip, which keeps the parts of a Shapefile together. A zip cannot go into another. */
async function bundle(files: readonly File[]): Promise<File[]> {
  const archives = files.filter(({ name }) => /\.(zip|kmz)$/i.test(name));
  const loose = files.filter((file) => !archives.includes(file));
  if (loose.length < 2) return [...loose, ...archives];
  const { name } = loose.find((file) => /\.shp$/i.test(file.name)) ?? loose[0];
  return [new File([await downloadZip(loose).blob()], name), ...archives];
}

async function showResult(workspace: Workspace, { layers, warnings }: ImportReply): Promise<void> {
  const { project } = workspace.editor;
  await workspace.refresh();
  project.activeLayerId.value = layers[0].id;
  const made = project.layers.value.filter(
    ({ id, crs }) =>
      crs && layers.some((layer) => layer.id === id && layer.imported === layer.featureCount && layer.extent),
  );
  if (made.length > 0) await zoomToLayers(workspace, made);
  const count = layers.reduce((sum, { imported }) => sum + imported, 0);
  const summary = `Imported ${counted(count, 'feature')} into ${listed(layers.map(({ name }) => name))}.`;
  if (warnings.length === 0) return notify(summary, 'success');
  await openDialog((close) => (
    <Dialog title="Imported, with warnings" size="medium" close={close}>
      <p>{summary}</p>
      <WarningNotes warnings={warnings} />
    </Dialog>
  ));
}

export async function openImport(workspace: Workspace, files: readonly File[]): Promise<void> {
  for (const file of await bundle(files)) {
    const reply = await openDialog<ImportReply>((close) => <ImportDialog file={file} close={close} />);
    if (reply) await showResult(workspace, reply);
  }
}
