import type { CommitReply } from '@metes/api/commits';
import { counted, type FeatureRef } from '@metes/model';
import type { VNode } from 'preact';
import { layerUrl } from '../../client/features.ts';
import { ApiError, api, url } from '../../client/http.ts';
import { Button } from '../../ui/button.tsx';
import { askToConfirm } from '../../ui/dialog.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { useAction } from '../../ui/use-async.ts';
import { listed } from '../../ui/words.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

/** Makes a commit out of the history. It asks before it overwrites what others have saved since. */
async function rewrite(path: string, body: object, done: string): Promise<void> {
  const post = async (onConflict: string): Promise<void> => {
    const { commit } = await api<CommitReply>('POST', path, { ...body, onConflict });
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
  readonly path: string;
  readonly body?: object;
  /** What the user is told once it is written. */
  readonly done: string;
  readonly children: string;
}

/** Only editors see it. It is busy while it writes, so that a double click makes one commit. */
export function RewriteButton({ icon, path, body = {}, done, children }: RewriteProps): VNode | null {
  const { busy, run } = useAction();
  if (lacksRole(useWorkspace(), 'editor')) return null;
  return (
    <Button icon={icon} busy={busy} onClick={({ detail }) => detail < 2 && run(() => rewrite(path, body, done))}>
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
  const path = layerUrl(useWorkspace().id, feature.layer) + url`/features/${feature.id}/restore`;
  return (
    <RewriteButton icon="archive-restore" path={path} body={{ version }} done="Restored">
      {children}
    </RewriteButton>
  );
}
