import { freeLayerName } from '@metes/api/import-names';
import type { ImportQuery, ImportReply, LayerChoice, SourceLayer } from '@metes/api/transfer';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { ApiError } from '../../client/http.ts';
import { crsCode, isCrsCode } from '../../kit/crs-picker.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Note } from '../../ui/states.tsx';
import { notify } from '../../ui/toasts.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { ProgressLine } from './progress-line.tsx';
import { ReadOptionsForm } from './read-options.tsx';
import { type ReadOptions, SentFile } from './sent-file.ts';
import { appendable, type Decision, SourceForm } from './source-form.tsx';

const LOST = "The connection was lost. The project's history shows whether the import was complete.";

const ALL_CHECKS: Pick<ImportQuery, 'outsideCrs' | 'inexact'> = { outsideCrs: 'refuse', inexact: 'refuse' };
const DOUBTS = [
  { code: 'outside_crs', check: 'outsideCrs', title: 'Is the CRS right?' },
  { code: 'inexact_conversion', check: 'inexact', title: 'Is that close enough?' },
] as const;

function toChoice(source: SourceLayer, { target, name, crs, fields }: Decision): LayerChoice {
  const into = target ? { layer: target, mode: 'append' as const } : { name };
  // Another encoding may have given the fields other names.
  const current = fields.filter((field) => source.fields.some((each) => each.name === field.source));
  return { source: source.source, ...into, crs: source.geometryType ? crsCode(crs) : undefined, fields: current };
}

function isComplete(source: SourceLayer, { target, name, crs, fields }: Decision): boolean {
  const hasNames = fields.every((field) => field.skip || field.name?.trim() !== '');
  return hasNames && (target !== '' || name.trim() !== '') && (!source.geometryType || isCrsCode(crs));
}

export function ImportDialog({ file, close }: { file: File; close: Close<ImportReply> }): VNode {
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
    name: freeLayerName(
      source,
      workspace.info.value.layers.map(({ name }) => name),
    ),
    crs: crs ?? '',
    fields: [],
    ...changes.get(source),
  });
  const chosen = sources.filter((source) => !decisionOf(source).skip);
  /** Null if the coordinates are doubtful, and the user would rather not have them. */
  const importChecked = async (choices: readonly LayerChoice[], checks = ALL_CHECKS): Promise<ImportReply | null> => {
    try {
      return await sent.import({ ...options, ...checks }, choices, closing.signal);
    } catch (error) {
      const problem = error instanceof ApiError ? error.problem : undefined;
      const doubt = problem && DOUBTS.find(({ code, check }) => code === problem.code && checks[check] === 'refuse');
      if (!doubt) throw error;
      const question = { title: doubt.title, message: problem.detail, action: 'Import anyway' };
      if (!(await workspace.editor.host.ask('confirm', question))) return null;
      const reply = await importChecked(choices, { ...checks, [doubt.check]: 'warn' });
      return reply && { ...reply, warnings: reply.warnings.filter(({ detail }) => detail !== problem.detail) };
    }
  };
  const run = async (): Promise<void> => {
    setRunning(true);
    try {
      const choices = chosen.map((source) => toChoice(source, decisionOf(source)));
      const reply = await importChecked(choices);
      if (!reply) return;
      // What the preview warned of has been read and accepted.
      const seen = new Set(chosen.flatMap(({ warnings }) => warnings.map(({ detail }) => detail)));
      close({ ...reply, warnings: reply.warnings.filter(({ detail }) => !seen.has(detail)) });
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
