import { type Box, SnapIndex } from '@metes/geometry';
import type { Feature, Layer, Rule } from '@metes/model';
import { bind } from '@metes/rules/binding';
import type { Breach } from '@metes/rules/breach';
import { checkFeatures } from '@metes/rules/check';
import { type Ground, isShaped, type Shaped } from '@metes/rules/ground';
import type { Stores } from '../editor.ts';
import type { CheckPage } from '../host.ts';

const PAGE_SIZE = 500;

/** Checks a layer's saved features page by page, as the server does. */
export async function checkScene(
  editor: Stores<'project'>,
  saved: ReadonlyMap<string, readonly Feature[]>,
  id: string,
  rules: readonly Rule[],
  cursor = '0',
): Promise<CheckPage> {
  const shapesOf = (layer: string): Shaped[] => saved.get(layer)?.filter(isShaped) ?? [];
  const indexes = new Map(
    [...saved.keys()].map((layer) => [
      layer,
      new SnapIndex(shapesOf(layer).map((each) => [each, each.geometry] as const)),
    ]),
  );
  const near = async (layer: Layer, box: Box): Promise<Shaped[]> => indexes.get(layer.id)?.keysIn(box) ?? [];
  const ground: Ground = {
    preload: async () => {},
    near,
    upTo: async (layer, box, most) => ((await near(layer, box)).length > most ? null : near(layer, box)),
  };
  const from = Number(cursor);
  const features = shapesOf(id).slice(from, from + PAGE_SIZE);
  const breaches: Breach[] = [];
  for (const rule of rules) {
    const binding = bind(rule, editor.project.layer(id) as Layer, editor.project.forRules());
    breaches.push(...(await checkFeatures(binding, ground, features, async () => {})));
  }
  const next = from + PAGE_SIZE < shapesOf(id).length ? String(from + PAGE_SIZE) : undefined;
  return { breaches, checked: features.length, next };
}
