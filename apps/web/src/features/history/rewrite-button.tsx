import type { CommitPreview, CommitReply, Conflict } from '@metes/api/commits';
import type { FeatureRef } from '@metes/model';
import type { VNode } from 'preact';
import { api } from '../../client/http.ts';
import { askForExceptions, breachesOf } from '../../overwriting/breach-dialog.tsx';
import type { Consent } from '../../overwriting/write-asking.ts';
import { writeAsking } from '../../overwriting/write-asking.ts';
import { Button } from '../../ui/button.tsx';
import { openDialog } from '../../ui/dialog.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { useAction } from '../../ui/use-async.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

type Options = Consent & { readonly dryRun?: boolean };

/** A commit that is made out of the history. */
interface Rewrite {
  /** Of the dialog that shows it first, and of that one's button. */
  readonly title: string;
  readonly action: string;
  /** What the user is told once it is written. */
  readonly done: string;
  /** Without it, the dialog comes only if other people's work is at stake, or more than one feature. */
  readonly alwaysAsks?: boolean;
  write(call: { body: Options; query: { geometry: 'wkt' } }): Promise<CommitReply>;
}

function isSmall({ authors, layers }: CommitPreview): boolean {
  return (
    authors.length === 0 &&
    layers.reduce((sum, { counts }) => sum + counts.insert + counts.update + counts.delete, 0) <= 1
  );
}

async function rewrite({ title, action, done, alwaysAsks, write }: Rewrite): Promise<void> {
  const post = (body: Options): Promise<CommitReply> => write({ body, query: { geometry: 'wkt' } });
  let exceptions: NonNullable<Consent['exceptions']> = [];
  /** Null if it would break a rule, and gets no exception. */
  const tryOut = async (): Promise<CommitReply | null> => {
    const outcome = await post({ dryRun: true, exceptions }).catch(breachesOf);
    if (!Array.isArray(outcome)) return outcome;
    const granted = await askForExceptions('This would break a rule', outcome);
    exceptions = [...exceptions, ...(granted ?? [])];
    return granted && tryOut();
  };
  const ask = async (refused: readonly Conflict[] | undefined): Promise<Consent | null> => {
    const trial = await tryOut();
    if (!trial) return null;
    const preview = trial.preview as CommitPreview;
    const obstacles = trial.warnings.filter(({ code }) => code === 'in_the_way' || code === 'rule_broken');
    const { RewriteDialog } = await import('./rewrite-dialog.tsx');
    const isRepeat = refused !== undefined;
    const isPlain = !alwaysAsks && !isRepeat && isSmall(preview) && obstacles.length === 0;
    const goesUnasked = preview.layers.length === 0 || isPlain;
    const agrees =
      goesUnasked ||
      (await openDialog<true>((close) => (
        <RewriteDialog {...{ title, action, preview, obstacles, isRepeat, close }} />
      )));
    return agrees ? { onConflict: 'overwrite', seenCommit: preview.head, exceptions } : null;
  };
  const reply = await writeAsking(ask, post);
  if (reply?.commit) notify(`${done}, as commit ${reply.commit}.`, 'success');
  else if (reply) notify(reply.warnings[0].detail);
}

/** Only editors see it. It is busy while it writes, so that a double click makes one commit. */
export function RewriteButton({
  icon,
  children,
  ...wanted
}: Rewrite & { icon?: string; children: string }): VNode | null {
  const { busy, run } = useAction();
  if (lacksRole(useWorkspace(), 'editor')) return null;
  return (
    <Button
      icon={icon}
      busy={busy}
      onClick={({ detail }) => detail < 2 && run(() => rewrite(wanted).catch(notifyFailure))}
    >
      {children}
    </Button>
  );
}

/** Brings a feature back to how commit `version` left it. */
export function RestoreButton({
  feature,
  version,
  children,
}: {
  feature: FeatureRef;
  version: number;
  children: string;
}): VNode {
  const address = { project: useWorkspace().id, layer: feature.layer, id: feature.id };
  const write: Rewrite['write'] = ({ body, query }) =>
    api('POST /api/projects/:project/layers/:layer/features/:id/restore', {
      ...address,
      query,
      body: { version, ...body },
    });
  return (
    <RewriteButton
      icon="archive-restore"
      title={`Restore the feature as it was before commit ${version + 1}?`}
      action="Restore"
      done="Restored"
      write={write}
    >
      {children}
    </RewriteButton>
  );
}
