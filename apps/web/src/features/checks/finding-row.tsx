import { type Box, bounds, growBox } from '@metes/geometry';
import { editingRefusal, type FeatureId, type Layer, transformBox } from '@metes/model';
import type { Finding } from '@metes/rules/checks/finding';
import { FINDING_NAMES } from '@metes/tools';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { listed } from '../../ui/words.ts';
import { featureName } from '../../workspace/feature-name.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { checkerOf } from './checks-state.ts';

export const FINDING_COLOUR = '#8b3dff';

function zoomTo({ editor, camera }: Workspace, layer: Layer, { shape }: Finding): void {
  const own = bounds(shape) as Box;
  const margin = Math.max(
    (own[2] - own[0]) / 2,
    (own[3] - own[1]) / 2,
    editor.project.crs(layer.crs ?? '').geographic ? 5e-5 : 5,
  );
  const box = transformBox(growBox(own, margin), editor.project.toMap(layer));
  editor.project.setVisible(layer.id, true);
  if (box) camera.fit(box);
}

interface FindingRowProps {
  readonly finding: Finding;
  readonly open: boolean;
  onOpen(): void;
}

export function FindingRow({ finding: found, open, onOpen }: FindingRowProps): VNode | null {
  const workspace = useWorkspace();
  const { project, features, tasks } = workspace.editor;
  const layer = project.layer(found.layer);
  const checker = checkerOf(workspace);
  const row = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => void (open && row.current?.scrollIntoView({ block: 'nearest' })), [open]);
  if (!layer) return null;
  const nameOf = (id: FeatureId): string => featureName(layer, features.get({ layer: layer.id, id }) ?? { id });
  const others = found.ids.length > 3 ? [`${found.ids.length - 3} more`] : [];
  const refusal = editingRefusal(project.access.value, layer);
  const show = (): void => {
    onOpen();
    zoomTo(workspace, layer, found);
  };
  return (
    <li ref={row}>
      <button type="button" class="menu-item row" aria-expanded={open} onClick={show}>
        <Icon name="triangle-alert" size={15} />
        <span class="grow">
          <b>{FINDING_NAMES[found.kind][0]}</b> {found.detail}
          <br />
          <small class="soft">
            {layer.name}: {listed([...found.ids.slice(0, 3).map(nameOf), ...others])}
          </small>
        </span>
      </button>
      {open && (
        <div class="fixes stack">
          {refusal && <small class="soft">{refusal.reason}</small>}
          {(refusal ? [] : checker.fixes(found, nameOf)).map((fix, at) => (
            <Button
              key={at}
              kind={at === 0 ? 'primary' : undefined}
              onClick={() => tasks.run(() => checker.fix(found, fix))}
            >
              {fix.label}
            </Button>
          ))}
        </div>
      )}
    </li>
  );
}
