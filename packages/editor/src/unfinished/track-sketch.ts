import type { Refusal } from '@metes/refusals';
import { refuse } from '@metes/refusals';
import type { ToolCommand } from '../command.ts';
import type { Stores } from '../editor.ts';
import type { Tool } from '../tool.ts';
import type { Kept, Work } from './unfinished.ts';

/** Lists a tool's sketch as unfinished work. `shelve` is for the moment before the tool loses it. */
export function trackSketch(
  { unfinished, project, selection }: Stores<'project' | 'selection' | 'unfinished'>,
  command: ToolCommand,
  tool: Tool,
): { shelve(): void; untrack(): void } {
  const layer = project.activeLayerId.value ?? '';
  const identity = project.layer(layer)?.identity;
  const kept = ({ label, state }: Pick<Kept, 'label' | 'state'>): Kept => {
    // The selection decides what a split or a reshape applies to.
    return {
      command: command.id,
      layer,
      identity,
      label,
      state: { sketch: state },
      ids: command.group === 'add' ? undefined : selection.ids(layer),
    };
  };
  const untrack = unfinished.track((): Work[] => {
    const sketch = tool.unfinished?.();
    const take = async (): Promise<Refusal> => refuse('unfinished.sketch');
    return sketch ? [{ layer, label: sketch.label, take, drop: () => tool.cancel?.(), keep: () => kept(sketch) }] : [];
  });
  const shelve = (): void => {
    const sketch = tool.unfinished?.();
    if (sketch) unfinished.shelve(kept(sketch), sketch.slight);
  };
  return { shelve, untrack };
}
