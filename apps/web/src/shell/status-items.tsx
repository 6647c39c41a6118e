import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useWorkspace } from '../workspace/workspace.ts';

/** The standard rendering pixel of OGC, which desktop programs use for scales too. */
const PIXEL_METRES = 0.00028;
const DEGREE_METRES = 111_319.49;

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
    const { geographic, proj4 } = editor.project.crs(editor.project.mapCrs.value);
    const unitMetres = geographic ? DEGREE_METRES : /\+units=(us-)?ft/.test(proj4) ? 0.3048 : 1;
    const denominator = ((camera.view.value?.resolution ?? 0) * unitMetres) / PIXEL_METRES;
    return `1:${denominator.toLocaleString('en', { maximumSignificantDigits: 3 })}`;
  });
  return (
    <>
      <span class="status-item figures" data-tip="Scale">
        {text}
      </span>
      <span class="status-item" data-tip={crs.name}>
        {crs.code}
      </span>
      <span class="grow" />
    </>
  );
}
