import type { TouchedLayer } from '@metes/api/commits';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { Checkbox } from '../../ui/inputs.tsx';
import { Await, Empty } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { CommitLine } from './commit-line.tsx';
import { historyState } from './history-state.ts';
import { Pager } from './pager.tsx';

const PAGE_SIZE = 30;

function describeTouched({ editor }: Workspace, { layer, counts }: TouchedLayer): string {
  const parts = [
    [counts.insert, 'added'],
    [counts.update, 'changed'],
    [counts.delete, 'deleted'],
  ] as const;
  const text = parts.flatMap(([count, word]) => (count > 0 ? `${count.toLocaleString('en')} ${word}` : [])).join(', ');
  return `${editor.project.layer(layer)?.name ?? layer}: ${text}`;
}

export function CommitList(): VNode {
  const workspace = useWorkspace();
  const { id, editor, loaders } = workspace;
  const active = editor.project.activeLayer.value;
  const [narrow, setNarrow] = useState(false);
  const [before, setBefore] = useState<number | undefined>(undefined);
  const layer = narrow ? active?.id : undefined;
  const query = { order: 'newest', details: true, limit: PAGE_SIZE, layer, before } as const;
  const loaded = useLoad(
    () => api('GET /api/projects/:project/commits', { project: id, query }),
    [layer, before, loaders.head.value],
  );
  useEffect(() => setBefore(undefined), [layer]);
  const open = (commit: number): void => {
    historyState(workspace).commit.value = commit;
  };
  return (
    <>
      {active && <Checkbox label={`Only ${active.name}`} checked={narrow} onValue={setNarrow} />}
      <Await loaded={loaded}>
        {({ commits, next }) => (
          <>
            {commits.length === 0 && <Empty icon="history">Nothing has been saved yet.</Empty>}
            <ul class="change-list entries stack" aria-label="Commits">
              {commits.map((summary) => (
                <li key={summary.commit}>
                  <button type="button" class="entry stack" onClick={() => open(summary.commit)}>
                    <CommitLine summary={summary} />
                    <span class="soft">
                      {summary.layers?.map((touched) => describeTouched(workspace, touched)).join('; ')}
                    </span>
                  </button>
                </li>
              ))}
            </ul>
            <Pager at={before} next={next} onTurn={setBefore} />
          </>
        )}
      </Await>
    </>
  );
}
