import { type Layer, type LayerStyle, mergeStyle, SettingsMerge, sameSetting, styleAfter } from '@metes/model';
import { useState } from 'preact/hooks';
import { styleOf } from '../../workspace/default-style.ts';

export interface StyleDraft {
  /** The layer that `style` is a change of. */
  readonly base: Layer;
  readonly style: LayerStyle | null;
}

/** Takes in what teammates have changed. Where that meets the user's own changes it waits, and applying will ask. */
function follow(draft: StyleDraft, layer: Layer): StyleDraft {
  if (draft.base === layer || draft.base.identity !== layer.identity) return draft;
  const renames = layer.renames?.slice(draft.base.renames?.length ?? 0) ?? [];
  const base = styleAfter(draft.base.style, renames);
  const mine = styleAfter(draft.style, renames);
  const merge = new SettingsMerge();
  const style = mergeStyle(merge, { base, theirs: layer.style, mine });
  return merge.conflicts.length === 0 ? { base: layer, style } : { base: { ...layer, style: base }, style: mine };
}

/** A default that the dialog only shows is no change, and so is in no teammate's way. */
function withoutDefaults(style: LayerStyle, base: Layer): LayerStyle {
  const defaults = new Map(Object.entries(styleOf({ ...base, style: null }).symbol));
  const chosen = Object.entries(style.symbol).filter(
    ([key, value]) => Object.hasOwn(base.style?.symbol ?? {}, key) || !sameSetting(value, defaults.get(key)),
  );
  return { ...style, symbol: Object.fromEntries(chosen) };
}

/** `layer` is the shared one, as it is now. */
export function useStyleDraft(layer: Layer): [draft: StyleDraft, change: (part: Partial<LayerStyle>) => void] {
  const [kept, setKept] = useState<StyleDraft>({ base: layer, style: layer.style });
  const change = (part: Partial<LayerStyle>): void =>
    setKept((old) => {
      const { base, style } = follow(old, layer);
      return { base, style: withoutDefaults({ ...styleOf({ ...base, style }), ...part }, base) };
    });
  return [follow(kept, layer), change];
}
