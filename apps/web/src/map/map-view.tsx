import './map-view.css';
import type { Box } from '@metes/geometry';
import type { VNode } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { ExtensionsContext, Filled } from '../kit/slots.tsx';
import { shownBackground } from '../workspace/backgrounds.ts';
import type { View } from '../workspace/camera.ts';
import { useWorkspace } from '../workspace/workspace.ts';
import { createMap } from './create-map.ts';

export function MapView({ first }: { first: View | Box | null }): VNode {
  const workspace = useWorkspace();
  const ref = useRef<HTMLDivElement>(null);
  const credit = useMemo(() => shownBackground(workspace), [workspace]).value?.credit;
  const marks = useContext(ExtensionsContext).flatMap((extension) => extension.marks ?? []);
  useLayoutEffect(() => createMap(ref.current as HTMLElement, workspace, first, marks), [workspace]);
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes the keys while it has the focus */}
      <div ref={ref} class="map" role="application" aria-label="Map" tabIndex={0} />
      <Filled slot="map" />
      {credit && <div class="map-credit">{credit}</div>}
    </>
  );
}
