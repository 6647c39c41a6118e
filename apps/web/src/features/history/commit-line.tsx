import type { CommitSummary } from '@metes/api/commits';
import type { VNode } from 'preact';
import { Avatar } from '../../ui/avatar.tsx';
import { ago, listed } from '../../ui/words.ts';
import { colourOf } from '../../workspace/colours.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

/** Who, when and why. */
export function CommitLine({ summary }: { summary: CommitSummary }): VNode {
  const { commit, author, coauthors = [], time, message, exceptions } = summary;
  return (
    <span class="row commit-line">
      <Avatar user={author} colour={colourOf(useWorkspace(), author)} />
      <span class="grow">
        <strong>{message || `Commit ${commit}`}</strong>
        <span class="soft">
          #{commit} · {listed([author, ...coauthors])} ·{' '}
          <time dateTime={time} data-tip={new Date(time).toLocaleString()}>
            {ago(time)}
          </time>
          {exceptions && ' · with an exception'}
        </span>
      </span>
    </span>
  );
}
