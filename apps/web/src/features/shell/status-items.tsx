import { scaleDenominator } from '@metes/model';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useWorkspace } from '../../workspace/workspace.ts';

export function Coordinates(): VNode {
  const { editor, camera } = useWorkspace();
  const text = useComputed(() => {
    const view = camera.view.value;
    const position = editor.input.cursor.value?.position ?? view?.center;
    if (!view || !position) return '';
    const decimals = Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(view.resolution))));
    return `${position[0].toFixed(decimals)}, ${position[1].toFixed(decimals)}`;
  });
  return (
    <button
      type="button"
      class="status-item figures coordinates"
      data-tip="Go to a coordinate or feature"
      onClick={() => editor.commands.run('go-to')}
    >
      {text}
    </button>
  );
}

export function Scale(): VNode {
  const { editor, camera } = useWorkspace();
  const crs = editor.project.crs(editor.project.mapCrs.value);
  const text = useComputed(() => {
    const now = editor.project.crs(editor.project.mapCrs.value);
    const denominator = scaleDenominator(now, camera.view.value?.resolution ?? 0);
    return `1:${denominator.toLocaleString('en', { maximumSignificantDigits: 3 })}`;
  });
  return (
    <>
      <span class="status-item scale figures" data-tip="Scale">
        {text}
      </span>
      <span class="status-item scale" data-tip={crs.name}>
        {crs.code}
      </span>
      <span class="grow" />
    </>
  );
}
