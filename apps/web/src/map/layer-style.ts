import {
  classIndexOf,
  formatValue,
  isHiddenByStyle,
  type Layer,
  type MapSymbol,
  type Properties,
  propertyOf,
  shownProperty,
} from '@metes/model';
import type ImageStyle from 'ol/style/Image.js';
import { Circle, Fill, Icon, RegularShape, Stroke, Style, Text } from 'ol/style.js';
import type { Theme } from '../ui/theme.ts';
import { kindOfLayer, styleOf } from '../workspace/default-style.ts';

const LABEL_COLOURS: Record<Theme, [text: string, halo: string]> = {
  light: ['#263238', '#ffffffd9'],
  dark: ['#eef3f5', '#161b1ed9'],
};

function markerOf(symbol: Required<MapSymbol>, fill: Fill, stroke: Stroke | undefined): ImageStyle {
  const radius = symbol.markerPixels / 2;
  const shared = { fill, stroke, radius };
  if (symbol.marker === 'circle') return new Circle(shared);
  if (symbol.marker === 'triangle') return new RegularShape({ ...shared, points: 3, radius: radius * 1.2 });
  if (symbol.marker === 'square')
    return new RegularShape({ ...shared, points: 4, radius: radius * Math.SQRT2, angle: Math.PI / 4 });

  const size = Math.ceil((symbol.markerPixels + 2 * symbol.strokePixels + 2) * 2);
  const img = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const context = img.getContext('2d') as CanvasRenderingContext2D;
  const arrow = new Path2D(`M0 ${-radius} ${radius * 0.75} ${radius} 0 ${radius * 0.5} ${-radius * 0.75} ${radius}Z`);
  Object.assign(context, {
    fillStyle: symbol.fill,
    strokeStyle: symbol.stroke,
    lineWidth: symbol.strokePixels,
    lineJoin: 'round',
  });
  context.setTransform(2, 0, 0, 2, size / 2, size / 2);
  context.fill(arrow);
  if (stroke) context.stroke(arrow);
  return new Icon({ img, scale: 0.5 });
}

function symbolStyle(symbol: Required<MapSymbol>): Style {
  const fill = new Fill({ color: symbol.fill });
  const stroke = symbol.strokePixels > 0 ? new Stroke({ color: symbol.stroke, width: symbol.strokePixels }) : undefined;
  return new Style({ fill, stroke, image: markerOf(symbol, fill, stroke) });
}

/** The styles are reused from feature to feature, which the renderer allows as it draws each before it asks again. */
export type Styler = (properties: Properties) => Style | undefined;

function finite(value: unknown): number {
  return Number.isFinite(Number(value)) ? Number(value) : 0;
}

export function symbolStyler(layer: Layer): Styler {
  const style = styleOf(layer);
  const { rotationField, offsetField } = style;
  const plain = symbolStyle(style.symbol);
  const classes = style.classes?.map((each) => (each.hidden ? null : symbolStyle({ ...style.symbol, ...each.symbol })));
  return (properties) => {
    const chosen = classes?.[classIndexOf(style, properties)];
    if (chosen === null) return undefined;
    const drawn = chosen ?? plain;
    if (rotationField !== undefined || offsetField !== undefined) {
      const angle = (finite(rotationField && propertyOf(properties, rotationField)) * Math.PI) / 180;
      const [right = 0, down = 0] = formatValue(propertyOf(properties, offsetField ?? ''))
        .split(',')
        .map(finite);
      // OpenLayers turns the displacement with the marker, so it is turned back first.
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      drawn.getImage()?.setRotation(angle);
      drawn.getImage()?.setDisplacement([right * cos + down * sin, right * sin - down * cos]);
    }
    return drawn;
  };
}

export function labelStyler(layer: Layer, theme: Theme): Styler {
  const style = styleOf(layer);
  const kind = kindOfLayer(layer);
  const text = new Text({
    font: '500 11px "Inter Variable", system-ui, sans-serif',
    fill: new Fill({ color: LABEL_COLOURS[theme][0] }),
    stroke: new Stroke({ color: LABEL_COLOURS[theme][1], width: 3 }),
    placement: kind === 'line' ? 'line' : 'point',
    offsetY: kind === 'point' ? -style.symbol.markerPixels / 2 - 8 : 0,
    padding: [2, 4, 2, 4],
  });
  const label = new Style({ text });
  return (properties) => {
    text.setText(shownProperty(layer, style.labelField, propertyOf(properties, style.labelField ?? '')).slice(0, 80));
    return isHiddenByStyle(style, properties) ? undefined : label;
  };
}
