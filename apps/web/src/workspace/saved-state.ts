import type { EditSession } from '@metes/buffer';
import type { Stores } from '@metes/editor';
import type { Feature, FeatureRef } from '@metes/model';

/** A changed feature without its unsaved edits: as it is stored if that is loaded, or else as the edits found it. */
export function savedState(
  { features }: Stores<'features'>,
  { layer, id, version }: FeatureRef & { readonly version: number | null },
  session: EditSession = features.session(),
): Feature | undefined {
  return features.of(layer).stored(id) ?? (version === null ? undefined : session.bases.get({ layer, id, version }));
}
