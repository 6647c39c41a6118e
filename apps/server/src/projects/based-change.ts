import type { ProjectChange, ProjectPatch } from '@metes/api/projects';
import { type Access, type Properties, SettingsMerge } from '@metes/model';
import { lockProject } from '../access/roles.ts';
import type { Tx } from '../db/database.ts';
import { assertNoConflicts, spokenOf } from '../layers/based-changes.ts';
import { describeProject } from './projects.ts';

/** The patch that a change amounts to now, given what its author saw. That holds until the transaction ends. */
export async function projectPatchOf(tx: Tx, access: Access, change: ProjectChange): Promise<ProjectPatch> {
  const { base, choices, ...patch } = change;
  if (!base) return patch;
  await lockProject(tx, access.project);
  const stored = await describeProject(tx, access);
  const merge = new SettingsMerge(choices);
  const { settings, layerOrder, ...mine } = patch;
  const theirs = spokenOf(mine, stored);
  const merged: ProjectPatch = merge.keys({ base: { ...theirs, ...spokenOf(mine, base) }, theirs, mine }, '');
  if (settings) {
    const seen = spokenOf(settings, base.settings ?? stored.settings);
    const three = { base: seen, theirs: spokenOf(settings, stored.settings), mine: settings };
    const kept = merge.keys(three, 'settings', {
      backgrounds: (own, path) => merge.members(own, path),
      snapping: (own, path) => merge.overDefaults(own, path),
      view: (own, path) => merge.whole(own, path),
    });
    const removed = Object.fromEntries(Object.keys(settings).map((key) => [key, null]));
    merged.settings = { ...removed, ...(kept as Properties) };
  }
  const seenOrder = base.layerOrder ?? base.layers?.map(({ id }) => id);
  if (layerOrder && seenOrder) {
    const wanted = [...new Set([...layerOrder, ...seenOrder])];
    const three = { base: seenOrder, theirs: stored.layers.map(({ id }) => id), mine: wanted };
    merged.layerOrder = [...merge.order(three, 'layerOrder')];
  } else merged.layerOrder = layerOrder;
  assertNoConflicts(merge);
  return merged;
}
