import { boxAround, point } from '@metes/geometry';
import { createTransform, isFinitePosition, readTypedNumber, WGS84 } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Labelled, Select, TextInput } from '../../ui/inputs.tsx';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { showFeature } from '../../workspace/zoom.ts';

const MARK_MS = 4000;

/** Two numbers, parted by a comma, a semicolon or a space. With the latter two, a comma may be the decimal sign. */
function readPair(text: string): [number, number] | null {
  const spaced = text.trim().split(/\s*;\s*|,?\s+/);
  const [x = null, y = null, ...more] = (spaced.length === 2 ? spaced : text.split(',')).map((part) =>
    readTypedNumber('A coordinate', part),
  );
  return typeof x === 'number' && typeof y === 'number' && more.length === 0 ? [x, y] : null;
}

function showPlace({ editor: { project }, camera }: Workspace, text: string, degrees: boolean): void {
  const pair = readPair(text);
  if (!pair) throw new Error('Give two numbers, such as 12.5, 48.1.');
  const place = degrees ? createTransform(WGS84, project.crs(project.mapCrs.value))([pair[1], pair[0]]) : pair;
  if (!isFinitePosition(place) || (degrees && Math.abs(pair[0]) > 90))
    throw new Error('That place is outside this map.');
  const { box } = project.viewport.value;
  camera.fit(boxAround(place, Math.min(box[2] - box[0], box[3] - box[1]) / 4));
  setTimeout(camera.mark([{ geometry: point(place), colour: '#e03131' }]), MARK_MS);
}

export function GoTo({ close }: { close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const { activeLayer, mapCrs } = workspace.editor.project;
  const layer = activeLayer.value;
  const [text, setText] = useState('');
  const [kind, setKind] = useState('map');
  const choices = [
    { value: 'map', label: `x, y in ${mapCrs.value}` },
    { value: 'degrees', label: 'Latitude, longitude' },
    ...(layer ? [{ value: 'feature', label: `The id of a feature of ${layer.name}` }] : []),
  ];
  const go = async (): Promise<void> => {
    const id = text.trim();
    if (!layer || (kind !== 'feature' && (id === '' || /[\s,;]/.test(id))))
      showPlace(workspace, text, kind === 'degrees');
    else if (!(await showFeature(workspace, layer.id, id))) throw new Error(`"${layer.name}" has no feature ${id}.`);
    close(null);
  };
  return (
    <Dialog title="Go to" action="Go" close={close} onSubmit={go}>
      <Labelled label="Coordinates or feature id">
        <TextInput value={text} onValue={setText} />
      </Labelled>
      <Labelled label="Read as">
        <Select value={kind} choices={choices} onValue={setKind} />
      </Labelled>
    </Dialog>
  );
}
