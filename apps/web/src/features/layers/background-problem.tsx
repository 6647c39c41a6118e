import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { backgroundProblem, showBackground } from '../../workspace/backgrounds.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

export function BackgroundProblem(): VNode | null {
  const workspace = useWorkspace();
  const problem = backgroundProblem(workspace).value;
  if (!problem) return null;
  return (
    <div class="banner card row warning" role="status">
      <Icon name="triangle-alert" />
      <span>{problem.message}</span>
      <Button kind="quiet" onClick={problem.retry}>
        Try again
      </Button>
      <Button kind="quiet" onClick={() => showBackground(workspace, null)}>
        Switch off
      </Button>
    </div>
  );
}
