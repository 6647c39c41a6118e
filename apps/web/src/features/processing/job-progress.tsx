import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';

export function JobProgress(): VNode {
  const { tasks } = useWorkspace().editor;
  return (
    <>
      {tasks.jobs.value.map(({ label, progress, cancel }) => (
        <div key={label} class="job card row">
          <span class="clip">{label}</span>
          <progress aria-label={label} value={progress.value} />
          <span class="soft figures">{Math.round(progress.value * 100)}%</span>
          <Button onClick={cancel}>Cancel</Button>
        </div>
      ))}
    </>
  );
}
