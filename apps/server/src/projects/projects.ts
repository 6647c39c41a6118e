import type { NewProject, Project, ProjectPatch } from '@metes/api/projects';
import type { Access, Role } from '@metes/model';
import { sql } from 'kysely';
import { holdRights } from '../access/actor.ts';
import { listMembers } from '../access/members.ts';
import { lockProject, noSuchProject } from '../access/roles.ts';
import type { User } from '../access/users.ts';
import { problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import { lockSetup } from '../db/migrate.ts';
import { freeName, plainName } from '../db/names.ts';
import { deleteLayers, orderLayers } from '../layers/layers.ts';
import { findCrsInUse, requireCrs, toJsonDefinition } from '../store/crs-catalogue.ts';
import { describeLayer, loadLayers } from '../store/stored-layer.ts';

export async function createProject(
  tx: Tx,
  owner: User,
  { id, name, crs, settings = {} }: NewProject,
): Promise<Access> {
  const { code } = await requireCrs(tx, crs);
  await lockSetup(tx);
  const schemas = await sql<{ name: string }>`
    select nspname::text as name from pg_namespace union select schema_name from metes.projects`.execute(tx);
  const schema = freeName(plainName(`project_${id}`), new Set(schemas.rows.map((row) => row.name)));
  const created = await tx
    .insertInto('metes.projects')
    .values({ id, name, crs: code, settings: JSON.stringify(settings), schema_name: schema })
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .executeTakeFirst();
  if (!created) throw problem('already_exists.project', { id });
  await tx.insertInto('metes.members').values({ project_id: id, user_id: owner.id, role: 'admin' }).execute();
  await tx.schema.createSchema(schema).execute();
  return { project: id, username: owner.username, role: 'admin' };
}

/** In order of name. */
export async function describeProjects(db: Db, accesses: readonly Access[]): Promise<Project[]> {
  const roles = new Map(accesses.map(({ project, role }) => [project, role]));
  const ids = [...roles.keys()];
  const rows = await db
    .selectFrom('metes.projects')
    .select(['id', 'name', 'crs', 'head', 'settings', 'automatic_transaction_group as automaticTransactionGroup'])
    .where('id', '=', sql<string>`any(${ids})`)
    .execute();
  const layers = await loadLayers(db, ...accesses);
  const members = await listMembers(db, ...ids);
  const codes = new Set([...rows, ...layers].flatMap(({ crs }) => crs ?? []));
  const definitions = (await findCrsInUse(db, [...codes])).map(toJsonDefinition);
  rows.sort((a, b) => a.name.localeCompare(b.name, 'en') || a.id.localeCompare(b.id, 'en'));
  return rows.map((row) => {
    const own = layers.filter(({ project }) => project === row.id);
    return {
      ...row,
      role: roles.get(row.id) as Role,
      layers: own.map(describeLayer),
      members: members.get(row.id) ?? [],
      crsDefinitions: definitions.filter(({ code }) => code === row.crs || own.some(({ crs }) => crs === code)),
    };
  });
}

export async function describeProject(db: Db, access: Access): Promise<Project> {
  const [project] = await describeProjects(db, [access]);
  if (!project) throw noSuchProject(access.project);
  return project;
}

export async function updateProject(tx: Tx, access: Access, patch: ProjectPatch): Promise<void> {
  const id = access.project;
  const { name, crs, settings = {}, layerOrder } = patch;
  const removed = Object.keys(settings).filter((key) => settings[key] === null);
  await tx
    .updateTable('metes.projects')
    .set({
      name,
      automatic_transaction_group: patch.automaticTransactionGroup,
      crs: crs && (await requireCrs(tx, crs)).code,
      settings: sql`(settings || ${JSON.stringify(settings)}::jsonb) - ${removed}::text[]`,
    })
    .where('id', '=', id)
    .execute();
  if (layerOrder) await orderLayers(tx, access, layerOrder);
  await announce(tx, { type: patch.automaticTransactionGroup === undefined ? 'settings' : 'layers', project: id });
}

export async function deleteProject(tx: Tx, access: Access): Promise<void> {
  const id = access.project;
  // Tables before the project, in the order that commits lock them; then any layer added meanwhile.
  await deleteLayers(tx, id, await loadLayers(tx, access));
  const { schema_name: schema } = await lockProject(tx, id);
  await deleteLayers(tx, id, await loadLayers(tx, access));
  await holdRights(tx);
  await tx.deleteFrom('metes.projects').where('id', '=', id).execute();
  // Whatever other programs put in the schema is theirs, and keeps it.
  const { rows } = await sql`
    select from pg_depend where refclassid = 'pg_namespace'::regclass and refobjid = to_regnamespace(${schema}) limit 1
  `.execute(tx);
  if (rows.length === 0) await tx.schema.dropSchema(schema).ifExists().execute();
  await announce(tx, { type: 'deleted', project: id });
}
