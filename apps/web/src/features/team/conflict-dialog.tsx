import type { Conflict } from '@metes/api/commits';
import type { EditSession } from '@metes/buffer';
import { giveWay } from '@metes/buffer';
import { counted } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { authorsOf } from '../../overwriting/stakes.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { listed } from '../../ui/words.ts';
import { runsSession } from '../../workspace/rights.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { Comparison } from './conflict-comparison.tsx';
import { type ConflictGroup, groupConflicts } from './conflict-groups.ts';

interface ConflictsProps {
  readonly session: EditSession;
  readonly groups: readonly ConflictGroup[];
  readonly close: Close<readonly ConflictGroup[]>;
}

function Conflicts({ session, groups, close }: ConflictsProps): VNode {
  const workspace = useWorkspace();
  const [at, setAt] = useState(0);
  const [yielded, setYielded] = useState<readonly ConflictGroup[]>([]);
  const group = groups[at];
  const mayDrop = ({ edits }: ConflictGroup): boolean =>
    runsSession(workspace, session.owner) || [...edits].every(({ author }) => author === session.user);
  const choose = (theirs: boolean): void =>
    setYielded([...yielded.filter((each) => each !== group), ...(theirs ? [group] : [])]);
  const authors = authorsOf(group.conflicts);
  const labels = listed([...new Set([...group.edits].map(({ label }) => `“${label}”`))]);
  const pager = groups.length > 1 && (
    <>
      <IconButton
        icon="chevron-left"
        label="Previous conflict"
        onClick={() => setAt((at + groups.length - 1) % groups.length)}
      />
      <span class="figures">{`${at + 1} of ${groups.length}`}</span>
      <IconButton icon="chevron-right" label="Next conflict" onClick={() => setAt((at + 1) % groups.length)} />
      <Button kind="quiet" onClick={() => setYielded(groups.filter(mayDrop))}>
        Take theirs for all
      </Button>
      <span class="soft">{`Keeping mine in ${groups.length - yielded.length}`}</span>
    </>
  );

  return (
    <Dialog
      title={`${counted(groups.length, 'conflict')} to settle`}
      size="wide"
      action="Save"
      extra={pager}
      close={close}
      onSubmit={() => close(yielded)}
    >
      <Comparison key={at} session={session} group={group} />
      <div class="conflict-choices" role="radiogroup" aria-label="Which stands">
        <label class="row">
          <input type="radio" name="side" checked={!yielded.includes(group)} onChange={() => choose(false)} />
          <span>
            <strong>Keep mine</strong>
            <small>{authors} will be told, and can restore their value.</small>
          </span>
        </label>
        <label class="row">
          <input
            type="radio"
            name="side"
            disabled={!mayDrop(group)}
            checked={yielded.includes(group)}
            onChange={() => choose(true)}
          />
          <span>
            <strong>Take theirs</strong>
            <small>
              {mayDrop(group)
                ? `Sets ${labels} aside, from where it can be restored.`
                : `Only ${session.owner} can set the edits of others aside.`}
            </small>
          </span>
        </label>
      </div>
    </Dialog>
  );
}

/** Sets aside the edits that the user gives up. Gives the conflicts in which they keep theirs, or null if they would rather not save now. */
export async function settleConflicts(
  workspace: Workspace,
  session: EditSession,
  conflicts: readonly Conflict[],
): Promise<Conflict[] | null> {
  await workspace.connection.idle();
  const groups = groupConflicts(session, conflicts);
  const yielded = await openDialog<readonly ConflictGroup[]>((close) => (
    <Conflicts session={session} groups={groups} close={close} />
  ));
  if (!yielded) return null;
  const edits = yielded.flatMap((group) => [...group.edits].map(({ id }) => id));
  if (edits.length > 0) giveWay(session, edits, ({ layer, id }) => workspace.editor.features.of(layer).stored(id));
  return groups.filter((group) => !yielded.includes(group)).flatMap((group) => group.conflicts);
}
