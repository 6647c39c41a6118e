import { type EditSession, movesGround } from '@metes/buffer';
import type { StaleEdits } from '@metes/editor';
import { counted } from '@metes/model';
import { isRefusal, refuse } from '@metes/refusals';
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { authorsOf } from '../../overwriting/stakes.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { type Close, Dialog, openDialog } from '../../ui/dialog.tsx';
import { Note } from '../../ui/states.tsx';
import { listed } from '../../ui/words.ts';
import { runsSession } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { Comparison } from './conflict-comparison.tsx';
import { type ConflictGroup, editsOf } from './conflict-groups.ts';
import { RedoOutcomes, redoNote } from './redo-choice.tsx';

export type Side = 'redo' | 'mine' | 'theirs';

export interface ConflictQuestion {
  readonly session: EditSession;
  readonly groups: readonly ConflictGroup[];
  /** Of the button that agrees. */
  readonly action: string;
  /** The user has answered once, and more has been saved since. */
  readonly isRepeat: boolean;
}

interface ChoiceProps {
  readonly title: string;
  readonly checked: boolean;
  readonly disabled?: boolean;
  readonly children: ComponentChildren;
  onChoose(): void;
}

function Choice({ title, checked, disabled, children, onChoose }: ChoiceProps): VNode {
  return (
    <label class="row">
      <input type="radio" name="side" disabled={disabled} checked={checked} onChange={onChoose} />
      <span>
        <strong>{title}</strong>
        <small>{children}</small>
      </span>
    </label>
  );
}

function Conflicts({
  session,
  groups,
  action,
  isRepeat,
  close,
}: ConflictQuestion & { close: Close<readonly Side[]> }): VNode {
  const workspace = useWorkspace();
  const mayDrop = ({ edits, stale }: ConflictGroup): boolean =>
    runsSession(workspace, session.owner) ||
    [...edits, ...stale.flatMap(editsOf)].every(({ author }) => author === session.user);
  const mayRedo = (group: ConflictGroup): boolean =>
    group.stale.length > 0 && group.stale.every(({ refusal }) => !refusal) && mayDrop(group);
  const splitsOrMerges = ({ stale }: ConflictGroup): boolean => stale.some(({ culprit }) => movesGround(culprit));
  const usualSide = (group: ConflictGroup): Side => {
    const isDoable = ({ attempts, culprit }: StaleEdits): boolean =>
      attempts.some(({ edit, outcome }) => edit === culprit && !isRefusal(outcome));
    if (mayRedo(group) && group.stale.every(isDoable)) return 'redo';
    const isMergedAway = group.conflicts.some(({ id }) =>
      group.stale.some(({ refusal }) => refusal?.reason === refuse('gone.merged', { id }).reason),
    );
    // The pieces of a split or a merge that is kept would lie on theirs, and so would a feature that comes back.
    return (splitsOrMerges(group) || isMergedAway) && mayDrop(group) ? 'theirs' : 'mine';
  };
  const [at, setAt] = useState(0);
  const [sides, setSides] = useState(groups.map(usualSide));
  const group = groups[at];
  const choice = (side: Side): Pick<ChoiceProps, 'checked' | 'onChoose'> => ({
    checked: sides[at] === side,
    onChoose: () => setSides(sides.with(at, side)),
  });
  const lost = group.conflicts.filter(({ kept }) => !kept);
  const labels = listed([...new Set([...group.edits].map(({ label }) => `“${label}”`))]);
  const notYours = `Only ${session.owner} can set the edits of others aside.`;
  const countOf = (side: Side): number => sides.filter((each) => each === side).length;
  const pager = groups.length > 1 && (
    <>
      <IconButton
        icon="chevron-left"
        label="Previous conflict"
        onClick={() => setAt((at + groups.length - 1) % groups.length)}
      />
      <span class="figures">{`${at + 1} of ${groups.length}`}</span>
      <IconButton icon="chevron-right" label="Next conflict" onClick={() => setAt((at + 1) % groups.length)} />
      <Button kind="quiet" onClick={() => setSides(groups.map((each) => (mayDrop(each) ? 'theirs' : 'mine')))}>
        Take theirs for all
      </Button>
      <span class="soft">
        {`Keeping mine in ${countOf('mine')}`}
        {countOf('redo') > 0 && `, doing ${countOf('redo')} again`}
      </span>
    </>
  );

  return (
    <Dialog
      title={`${counted(groups.length, 'conflict')} to settle`}
      size="wide"
      action={action}
      extra={pager}
      close={close}
      onSubmit={() => close(sides)}
    >
      <Note tone="warning">{isRepeat && 'More has been saved while you looked. This is how it stands now.'}</Note>
      <Comparison key={at} session={session} group={group} side={sides[at]} />
      <div class="conflict-choices" role="radiogroup" aria-label="Which stands">
        {group.stale.length > 0 && (
          <Choice title="Do mine again" disabled={!mayRedo(group)} {...choice('redo')}>
            {mayDrop(group) ? redoNote(group.stale) : notYours}
          </Choice>
        )}
        <Choice title="Keep mine" {...choice('mine')}>
          {lost.length > 0
            ? `${authorsOf(lost)} will be told, and can restore their value.`
            : 'As you made it, without regard to what they saved.'}
          {splitsOrMerges(group) && ' Areas and shared values may then not add up.'}
        </Choice>
        <Choice title="Take theirs" disabled={!mayDrop(group)} {...choice('theirs')}>
          {mayDrop(group) ? `Sets ${labels} aside, from where it can be restored.` : notYours}
        </Choice>
      </div>
      {sides[at] === 'redo' && <RedoOutcomes stale={group.stale} />}
    </Dialog>
  );
}

/** A side for each group, or null if the user would rather not decide now. */
export function askSides(question: ConflictQuestion): Promise<readonly Side[] | null> {
  return openDialog<readonly Side[]>((close) => <Conflicts {...question} close={close} />);
}
