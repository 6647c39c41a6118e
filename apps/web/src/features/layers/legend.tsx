import type { Layer } from '@metes/model';
import type { VNode } from 'preact';
import { Swatch } from '../../kit/swatch.tsx';
import { classLabel } from '../../workspace/class-label.ts';
import { showStyle } from '../../workspace/own-styles.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

/** Unticking a class hides it for this user alone. */
export function Legend({ layer }: { layer: Layer }): VNode | null {
  const workspace = useWorkspace();
  const { style } = layer;
  const classes = style?.type === 'single' ? undefined : style?.classes;
  if (!style || !classes?.length) return null;
  const toggle = (at: number): void =>
    showStyle(workspace, layer.id, {
      ...style,
      classes: classes.with(at, { ...classes[at], hidden: !classes[at].hidden }),
    });
  return (
    <ul class="legend" aria-label={`Legend of ${layer.name}`}>
      {classes.map((each, at) => (
        <li key={at}>
          <label class="checkbox row">
            <input type="checkbox" checked={!each.hidden} onChange={() => toggle(at)} />
            <Swatch layer={layer} symbol={each.symbol} />
            <span class="clip">{classLabel(each, layer)}</span>
          </label>
        </li>
      ))}
    </ul>
  );
}
