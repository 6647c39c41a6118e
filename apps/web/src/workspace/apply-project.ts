import type { Project } from '@metes/api/projects';
import type { Stores } from '@metes/editor';
import type { Layer } from '@metes/model';
import { renamedProperties } from '@metes/model';
import { batch } from '@preact/signals';
import { addDefinitions } from './add-crs.ts';
import { withOwnStyle } from './own-styles.ts';
import type { Workspace } from './workspace.ts';

function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Keeps the old object for each that did not change, as caches and tools key on them. */
function reuse<T>(old: readonly T[], fresh: readonly T[]): readonly T[] {
  return same(old, fresh) ? old : fresh.map((item) => old.find((each) => same(each, item)) ?? item);
}

function rowShape(layer: Layer | undefined): unknown {
  return [
    layer?.identity,
    layer?.renames?.length,
    layer?.crs,
    layer?.geometryType,
    layer?.fields.map(({ name, type }) => [name, type]),
  ];
}

/** Until the layer has been read again, nothing may be edited as what it no longer is. */
function followLayer(
  { features, selection }: Stores<'features' | 'selection'>,
  before: Layer,
  after: Layer | undefined,
): void {
  const store = features.of(before.id);
  if (after?.identity !== before.identity) {
    selection.select(before.id, []);
    store.evict();
    return;
  }
  const renames = after?.renames?.slice(before.renames?.length) ?? [];
  if (renames.length === 0) return;
  const stored = store.storedIds().flatMap((id) => store.stored(id) ?? []);
  store.evict();
  store.put(stored.map((feature) => ({ ...feature, properties: renamedProperties(feature.properties, renames) })));
}

/** Brings the editor in line with the server's description of the project. */
export async function applyProject(workspace: Workspace, fresh: Project): Promise<void> {
  const { info, editor, loaders, sessions } = workspace;
  const { project } = editor;
  await addDefinitions(editor, fresh.crsDefinitions);
  const reshaped = fresh.layers.filter((layer) => !same(rowShape(layer), rowShape(project.layer(layer.id))));
  const before = project.layers.peek();
  batch(() => {
    if (fresh.crs !== info.peek().crs) project.mapCrs.value = fresh.crs;
    info.value = fresh;
    project.layers.value = reuse(
      project.layers.peek(),
      fresh.layers.map((layer) => withOwnStyle(workspace, layer)),
    );
    project.role.value = fresh.role;
    if (!project.activeLayer.peek()) project.activeLayerId.value = fresh.layers[0]?.id ?? null;
    for (const layer of before) followLayer(editor, layer, project.layer(layer.id));
    sessions.followLayers();
  });
  await Promise.all(reshaped.map(({ id }) => loaders.of(id).reload()));
}
