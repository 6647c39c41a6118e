import type { Field, Layer } from '@metes/model';
import { remembered } from '../../ui/remembered.ts';
import type { Workspace } from '../../workspace/workspace.ts';

const LEAST_PIXELS = 48;
const MOST_PIXELS = 1200;
const USUAL_PIXELS: Partial<Record<Field['type'], number>> = { text: 160, datetime: 176, json: 200 };

/** By project, layer and field. */
const widths = remembered<Record<string, number | undefined>>('column-widths', {});

const keyOf = ({ id }: Workspace, layer: Layer, { name }: Field): string => `${id}/${layer.id}/${name}`;

export function widthOf(workspace: Workspace, layer: Layer, field: Field): number {
  const usual = field.isKey && field.type === 'integer' ? 56 : (USUAL_PIXELS[field.type] ?? 112);
  const forName = Math.min(240, field.name.length * 8 + 40);
  return widths.value[keyOf(workspace, layer, field)] ?? Math.max(usual, forName);
}

export function widen(workspace: Workspace, layer: Layer, field: Field, byPixels: number): void {
  const pixels = Math.max(LEAST_PIXELS, Math.min(MOST_PIXELS, Math.round(widthOf(workspace, layer, field) + byPixels)));
  widths.value = { ...widths.peek(), [keyOf(workspace, layer, field)]: pixels };
}
