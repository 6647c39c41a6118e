import type { FieldRename } from './layer.ts';
import { mapThree, type SettingsMerge, sameSetting, type Three } from './merge-settings.ts';
import type { LayerStyle, StyleClass } from './style.ts';

/** The members of a style that name a field. */
export const STYLE_FIELDS = ['field', 'labelField', 'rotationField', 'offsetField'] as const;

/** What a layer without a style looks like. */
const PLAIN: LayerStyle = { type: 'single', symbol: {} };

/** Without `to` the field is gone, and so are the classes that were made from it. */
export function renameInStyle(style: LayerStyle | null, from: string, to?: string | null): LayerStyle | null {
  if (!style) return null;
  const keys = STYLE_FIELDS.filter((key) => style[key] === from);
  const plain = !to && style.field === from ? { type: PLAIN.type, classes: undefined, grading: undefined } : {};
  return { ...style, ...Object.fromEntries(keys.map((key) => [key, to ?? undefined])), ...plain };
}

export function styleAfter(style: LayerStyle | null, renames: readonly FieldRename[]): LayerStyle | null {
  return renames.reduce((now, [from, to]) => renameInStyle(now, from, to), style);
}

type Classing = Pick<LayerStyle, 'type' | 'field' | 'grading' | 'classes'>;

function frameOf({ type, field, classes = [] }: Classing): unknown {
  return [type, field, classes.map(({ value, min, max }) => [value, min, max])];
}

/** The looks of classes merge one by one, as long as nobody has changed which classes there are. */
function mergeClassing(merge: SettingsMerge, three: Three<Classing>, path: string): Classing {
  const frames = mapThree(three, frameOf);
  if (!sameSetting(frames.base, frames.theirs) || !sameSetting(frames.base, frames.mine))
    return merge.whole(three, path);
  const grading = merge.whole(
    mapThree(three, (each) => each.grading),
    `${path}.grading`,
  );
  const classes = three.mine.classes?.map((_, at) =>
    merge.keys(
      mapThree(three, (each) => each.classes?.[at] as StyleClass),
      `${path}.${at}`,
    ),
  );
  return { ...three.mine, grading, classes };
}

/** All three name fields as they are called now. */
export function mergeStyle(merge: SettingsMerge, three: Three<LayerStyle | null>, path = 'style'): LayerStyle | null {
  const isPlain = sameSetting(three.base, three.theirs) || sameSetting(three.base, three.mine);
  if (isPlain || !three.mine) return merge.whole(three, path);
  const parts = mapThree(three, (style) => {
    const { type, field, grading, classes, ...rest } = style ?? PLAIN;
    return { rest, classing: { type, field, grading, classes } };
  });
  return {
    ...merge.keys(
      mapThree(parts, ({ rest }) => rest),
      path,
    ),
    ...mergeClassing(
      merge,
      mapThree(parts, ({ classing }) => classing),
      `${path}.classes`,
    ),
  };
}
