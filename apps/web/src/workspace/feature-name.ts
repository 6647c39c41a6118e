import { type FeatureId, isDraftId, type Layer, type Properties, propertyOf, shownProperty } from '@metes/model';

/** How lists and messages call a feature: by its label or first text, and its key. */
export function featureName(
  layer: Layer | undefined,
  { id, properties = {} }: { id: FeatureId; properties?: Properties },
): string {
  const field = layer?.style?.labelField ?? layer?.fields.find(({ type }) => type === 'text')?.name;
  const label = shownProperty(layer, field, propertyOf(properties, field ?? '')).slice(0, 60);
  if (isDraftId(id)) return label ? `${label} (new)` : 'New feature';
  if (label === String(id)) return label;
  return label ? `${label} (#${id})` : `Feature #${id}`;
}
