import { area, type Geometry, length } from '@metes/geometry';
import { unitName } from '@metes/model';
import type { Editor } from '../editor.ts';
import type { Overlay } from '../overlay.ts';

export function mapUnitName({ project }: Pick<Editor, 'project'>): string {
  return unitName(project.crs(project.mapCrs.value));
}

const format = new Intl.NumberFormat('en', {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: 'negative',
}).format;

/** The length and angle of the next segment, and the size of the whole sketch, in the map CRS. */
export function measuresLabel(editor: Editor, sketch: Geometry | null): Overlay[] {
  const { placing, cad, settings } = editor;
  const [target, aim] = [placing.target.value, placing.aim.value];
  if (
    !target ||
    !aim ||
    aim.ownLabel ||
    !settings.digitizing.value.liveMeasures ||
    cad.unavailable.value ||
    cad.alignment.value
  )
    return [];
  const { d, a } = cad.read(target, placing.previous.value);
  if (!d || a === null) return [];
  const unit = mapUnitName(editor);
  const lines = [`${format(d)} ${unit}`, `${format(a)}°`];
  if (sketch && area(sketch) > 0) lines.push(`${format(area(sketch))} ${unit}²`);
  else if (sketch && aim.sketch && aim.previous.length > 1) lines.push(`${format(length(sketch))} ${unit} in all`);
  return [{ type: 'label', position: target.map, lines }];
}
