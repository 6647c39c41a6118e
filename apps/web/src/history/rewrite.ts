import type { CommitReply } from '@metes/api/commits';
import { ApiError, api } from '../server/http.ts';
import { askToConfirm } from '../ui/dialog.tsx';
import { notify, notifyFailure } from '../ui/toasts.tsx';
import { counted, listed } from '../ui/words.ts';

/** Makes a commit out of the history. It asks before it overwrites what others have saved since. */
export async function rewrite(path: string, body: object, done: string): Promise<void> {
  const post = async (onConflict: string): Promise<void> => {
    const { commit } = await api<CommitReply>('POST', path, { ...body, onConflict });
    notify(`${done}, as commit ${commit}.`, 'success');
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
