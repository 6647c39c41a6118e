import type { DigitizingSettings, Overlay } from '@metes/editor';
import type { Geometry, Position } from '@metes/geometry';
import { type Look, type MarkerLook, markerLook, shapeLook, snapLook } from './overlay-looks.ts';

/** Measured in CSS pixels. */
export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  toPixel(position: Position): readonly [number, number];
}

const LABEL = { gap: 16, padding: 6, lineHeight: 16, font: '500 12px "Inter Variable", system-ui, sans-serif' };

function ink(
  { context }: Surface,
  path: Path2D,
  { stroke, pixels = 1, dash = [], fill, halo }: Look,
  rule: CanvasFillRule,
): void {
  const line = (color: string, width: number): void => {
    context.strokeStyle = color;
    context.lineWidth = width;
    context.stroke(path);
  };
  context.setLineDash(dash);
  context.lineJoin = 'round';
  context.lineCap = dash.length > 0 ? 'butt' : 'round';
  if (halo) line('#ffffffd0', pixels + 2.5);
  if (fill) {
    context.fillStyle = fill;
    context.fill(path, rule);
  }
  if (stroke) line(stroke, pixels);
}

function paintMarkers(surface: Surface, positions: readonly Position[], look: MarkerLook): void {
  const { glyph, radiusPixels: radius } = look;
  const path = new Path2D();
  for (const position of positions) {
    const [x, y] = surface.toPixel(position);
    if (glyph === 'circle') {
      path.moveTo(x + radius, y);
      path.arc(x, y, radius, 0, 2 * Math.PI);
      continue;
    }
    for (const stroke of glyph) {
      for (let i = 0; i < stroke.length; i += 2)
        path[i ? 'lineTo' : 'moveTo'](x + stroke[i] * radius, y + stroke[i + 1] * radius);
    }
  }
  ink(surface, path, look, 'nonzero');
}

/** Leaves out each vertex that falls on the pixel of the one before. */
function trace(surface: Surface, path: Path2D, points: readonly Position[]): void {
  let last = surface.toPixel(points[0]);
  path.moveTo(...last);
  for (let i = 1; i < points.length; i++) {
    const next = surface.toPixel(points[i]);
    if (i < points.length - 1 && Math.abs(next[0] - last[0]) + Math.abs(next[1] - last[1]) < 1) continue;
    path.lineTo(...next);
    last = next;
  }
}

export function paintShape(surface: Surface, { parts }: Geometry, look: Look, pointRadiusPixels = 7): void {
  for (const kind of ['polygon', 'line', 'point']) {
    const paths = parts.flatMap((part) => (part.kind === kind ? part.paths : []));
    if (paths.length === 0) continue;
    if (kind === 'point') {
      const dots = paths.map(({ points }) => points[0]);
      paintMarkers(surface, dots, { ...look, glyph: 'circle', radiusPixels: pointRadiusPixels });
      continue;
    }
    const outline = new Path2D();
    for (const { points } of paths) trace(surface, outline, points);
    ink(surface, outline, kind === 'line' ? { ...look, fill: undefined } : look, 'evenodd');
  }
}

/** By default below and to the right of its place. It stays on the map. */
function paintLabel({ context, width, height, toPixel }: Surface, label: Extract<Overlay, { type: 'label' }>): void {
  const { position, lines, away = position, centred } = label;
  const { gap, padding, lineHeight, font } = LABEL;
  context.font = font;
  context.textBaseline = 'middle';
  const wide = Math.max(...lines.map((line) => context.measureText(line).width)) + 2 * padding;
  const high = lines.length * lineHeight + padding;
  const start = (axis: 0 | 1, size: number, room: number): number => {
    const at = toPixel(position)[axis];
    const goesBefore = at + gap + size > room || (toPixel(away)[axis] > at + gap && at - gap - size >= 0);
    return centred ? at - size / 2 : goesBefore ? at - gap - size : at + gap;
  };
  const left = start(0, wide, width);
  const top = start(1, high, height);
  context.fillStyle = '#1b2130e6';
  context.beginPath();
  context.roundRect(left, top, wide, high, 5);
  context.fill();
  context.fillStyle = '#fff';
  for (const [i, line] of lines.entries())
    context.fillText(line, left + padding, top + padding / 2 + (i + 0.55) * lineHeight);
}

export function paintOverlays(overlays: readonly Overlay[], settings: DigitizingSettings, surface: Surface): void {
  for (const overlay of overlays) {
    if (overlay.type === 'shape') paintShape(surface, overlay.geometry, shapeLook(overlay.role, settings));
    else if (overlay.type === 'markers') paintMarkers(surface, overlay.positions, markerLook(overlay.role, settings));
    else if (overlay.type === 'snap') paintMarkers(surface, [overlay.position], snapLook(overlay.kind, settings));
  }
  // Last, so that no line strikes them through.
  for (const overlay of overlays) if (overlay.type === 'label') paintLabel(surface, overlay);
}
