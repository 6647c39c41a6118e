import type { ComponentChildren, VNode } from 'preact';
import { Section } from '../ui/section.tsx';
import { useWorkspace } from '../workspace/workspace.ts';
import { isPanelOpen, setPanelOpen } from './extension.ts';

interface PanelProps {
  /** That of the `panelCommand` that switches it. */
  readonly id: string;
  readonly title: string;
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** A section that shows while it is switched on, with a button that closes it. */
export function Panel({ id, ...section }: PanelProps): VNode | null {
  const workspace = useWorkspace();
  return isPanelOpen(workspace, id) ? (
    <Section {...section} onClose={() => setPanelOpen(workspace, id, false)} />
  ) : null;
}
