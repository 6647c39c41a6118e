import type { CommitReply, OnConflict } from '@metes/api/commits';
import { counted, type FeatureRef } from '@metes/model';
import type { VNode } from 'preact';
import { ApiError, api } from '../../client/http.ts';
import { Button } from '../../ui/button.tsx';
import { askToConfirm } from '../../ui/dialog.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { useAction } from '../../ui/use-async.ts';
import { listed } from '../../ui/words.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

type Write = (consent: { onConflict: OnConflict }) => Promise<CommitReply>;

/** Makes a commit out of the history. It asks before it overwrites what others have saved since. */
async function rewrite(write: Write, done: string): Promise<void> {
  const post = async (onConflict: OnConflict): Promise<void> => {
    const { commit } = await write({ onConflict });
    notify(commit === null ? 'Nothing was left to change.' : `${done}, as commit ${commit}.`, 'success');
  };
  try {
    await post('reject');
  } catch (error) {
    const conflicts = error instanceof ApiError ? error.problem?.conflicts : undefined;
    if (!conflicts?.length) return notifyFailure(error);
    const authors = listed([...new Set(conflicts.map(({ author }) => author ?? 'someone'))]);
    const message = `This overwrites ${counted(conflicts.length, 'later change')} by ${authors}. They will be told, and can restore their values.`;
    if (await askToConfirm({ title: 'Overwrite later changes?', message, action: 'Overwrite' }))
      await post('overwrite').catch(notifyFailure);
  }
}

interface RewriteProps {
  readonly icon?: string;
  readonly write: Write;
  /** What the user is told once it is written. */
  readonly done: string;
  readonly children: string;
}

/** Only editors see it. It is busy while it writes, so that a double click makes one commit. */
export function RewriteButton({ icon, write, done, children }: RewriteProps): VNode | null {
  const { busy, run } = useAction();
  if (lacksRole(useWorkspace(), 'editor')) return null;
  return (
    <Button icon={icon} busy={busy} onClick={({ detail }) => detail < 2 && run(() => rewrite(write, done))}>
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
  const write: Write = (consent) =>
    api('POST /api/projects/:project/layers/:layer/features/:id/restore', {
      ...address,
      body: { version, ...consent },
    });
  return (
    <RewriteButton icon="archive-restore" write={write} done="Restored">
      {children}
    </RewriteButton>
  );
}
