import { sql } from 'kysely';
import type { User } from '../access/users.ts';
import { DEFAULT_LIMITS } from '../base/limits.ts';
import { commit } from '../commit/commit.ts';
import type { CommitChange } from '../commit/request.ts';
import type { Tx } from '../db/database.ts';
import { createLayer } from '../layers/create-layer.ts';
import { updateLayer } from '../layers/layers.ts';
import { createProject } from '../projects/projects.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { tableOf } from '../store/table-sql.ts';
import { watchTable } from '../store/triggers.ts';
import { countiesProject } from './counties.ts';
import type { DemoProject } from './demo-project.ts';
import { taveuniProject } from './taveuni.ts';
import { townProject } from './town.ts';

async function load(tx: Tx, user: User, { layers, source, ...project }: DemoProject): Promise<void> {
  const access = await createProject(tx, user, project);
  const created: StoredLayer[] = [];
  for (const { features: _, ...layer } of layers)
    created.push(await createLayer(tx, project.id, { ...layer, readOnly: false, rules: [] }));
  const changes = layers.flatMap(({ id, features }) =>
    features.map((feature): CommitChange => ({ op: 'insert', layer: id, id: '', ...feature })),
  );
  await commit(tx, access, { changes, message: source }, { limits: DEFAULT_LIMITS });
  // Judging a whole town would hold up the first start. A test holds it to its rules.
  for (const [at, layer] of created.entries()) {
    const { readOnly, rules } = layers[at];
    if (readOnly || rules) await updateLayer(tx, layer, { readOnly, rules });
  }
  for (const layer of created) await watchTable(tx, layer);
  await sql`analyze ${sql.join(created.map(tableOf))}`.execute(tx);
}

export async function createDemo(tx: Tx, owner: User): Promise<void> {
  const counties = countiesProject();
  await load(tx, owner, counties);
  await load(tx, owner, taveuniProject(counties.layers[0].features));
  await load(tx, owner, townProject());
}
