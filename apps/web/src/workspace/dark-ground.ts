import type { Layer, MapSymbol } from '@metes/model';
import { channelsOf, colourFrom } from '../ui/colours.ts';
import { kindOfLayer, styleOf } from './default-style.ts';

/** The dark theme's `--map-ground`. */
const GROUND = channelsOf('#22282b');
const LEAST_CONTRAST = 2;

/** As WCAG defines it, from 1 to 21. */
function contrast(...colours: [readonly number[], readonly number[]]): number {
  const [a, b] = colours.map((channels) => {
    const [red, green, blue] = channels.map((each) =>
      each <= 10 ? each / 3294.6 : ((each / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(a / b, b / a);
}

/** A stroke that would vanish on the dark ground turns as light as it was dark, and keeps its hue and opacity. */
export function strokeOnDark({ fill, stroke }: Pick<Required<MapSymbol>, 'fill' | 'stroke'>, filled: boolean): string {
  const over = channelsOf(fill);
  const own = channelsOf(stroke);
  const under = GROUND.map((channel, at) => channel + (filled ? ((over[at] - channel) * over[3]) / 255 : 0));
  const shift = 255 - Math.max(...own.slice(0, 3)) - Math.min(...own.slice(0, 3));
  const lit = own.map((channel, at) => (at < 3 ? channel + shift : channel));
  const isLost = contrast(own, under) < LEAST_CONTRAST && contrast(lit, under) > 2 * LEAST_CONTRAST;
  return shift > 0 && isLost ? colourFrom(lit) : stroke;
}

/** Styles are shared by people in both themes, and most are made for a light ground. */
export function onDarkGround(layer: Layer): Layer {
  const style = styleOf(layer);
  const filled = kindOfLayer(layer) !== 'line';
  const lit = (symbol: MapSymbol): MapSymbol => ({
    ...symbol,
    stroke: strokeOnDark({ ...style.symbol, ...symbol }, filled),
  });
  const classes = style.classes?.map((each) => ({ ...each, symbol: lit(each.symbol) }));
  return { ...layer, style: { ...style, symbol: lit(style.symbol), classes } };
}
