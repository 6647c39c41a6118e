import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { listed } from '../../ui/words.ts';
import { groundState } from '../../workspace/ground.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { reviewGround, saveState } from './save.ts';

const MOST_LABELS = 2;

export function GroundBanner(): VNode | null {
  const workspace = useWorkspace();
  const open = groundState(workspace).open.value;
  if (open.length === 0 || saveState(workspace).step.value !== 'idle') return null;
  const labels = [...new Set(open.map(({ culprit }) => `“${culprit.label}”`))];
  const more = labels.length > MOST_LABELS ? [`${labels.length - MOST_LABELS} more`] : [];
  return (
    <div class="banner card row warning" role="status">
      <Icon name="git-compare-arrows" />
      <span>A newer commit has changed the ground under {listed([...labels.slice(0, MOST_LABELS), ...more])}.</span>
      <Button onClick={() => reviewGround(workspace)}>Review</Button>
    </div>
  );
}
