import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Popover } from '../../ui/popover.tsx';
import { together } from '../../ui/together.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

/** Lists what is typed or sketched and no edit yet, as some of it may be out of sight. */
export function UnfinishedStatus(): VNode | null {
  const { unfinished, project, tasks } = useWorkspace().editor;
  const works = unfinished.all.value;
  if (works.length === 0) return null;
  return (
    <Popover
      label="Unfinished work"
      align="end"
      opener={(opens) => (
        <button type="button" class="status-item warning" data-tip="Typed or sketched, and not an edit yet" {...opens}>
          <Icon name="text-cursor" size={14} />
          {works.length} unfinished
        </button>
      )}
    >
      {(close) => (
        <ul class="stack">
          {works.map(({ layer, label, show, drop }, at) => (
            <li key={at} class="row">
              <span class="grow">
                {label} <span class="soft">{project.layer(layer)?.name}</span>
              </span>
              {show && (
                <Button kind="quiet" onClick={together(close, () => tasks.run(async () => show()))}>
                  Show
                </Button>
              )}
              <Button kind="quiet" onClick={drop}>
                Discard
              </Button>
            </li>
          ))}
        </ul>
      )}
    </Popover>
  );
}
