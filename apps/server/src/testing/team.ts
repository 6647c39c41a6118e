import type { WireFeature } from '@metes/api/features';
import type { NewLayer } from '@metes/api/layers';
import type { Change, FeatureId, Properties, Value } from '@metes/model';
import { draftId } from '@metes/model';
import { onTestFinished } from 'vitest';
import type { Client } from './client.ts';
import { geometryOf, Teammate } from './teammate.ts';
import type { TestProject } from './test-project.ts';
import { createTestProject, PARCELS, SQUARE } from './test-project.ts';

export const layer = 'parcels';

export function rename(id: FeatureId, name: string): Change {
  return { op: 'update', layer, id, properties: { name } };
}

export function reshape(id: FeatureId, wkt: string): Change {
  return { op: 'update', layer, id, geometry: geometryOf(wkt) };
}

export function add(name: string, into = layer, properties: Properties = {}): Change {
  return {
    op: 'insert',
    layer: into,
    id: draftId(name),
    geometry: geometryOf(SQUARE),
    properties: { name, ...properties },
  };
}

/** The names of the parcels, as a teammate sees them. */
export function seen(teammate: Teammate): Value[] {
  return teammate.features(layer).map(({ properties }) => properties.name);
}

export async function settle(...teammates: Teammate[]): Promise<void> {
  for (const teammate of [...teammates, ...teammates]) await teammate.settle();
}

interface Team {
  readonly project: TestProject;
  /** The project's admin, in her own session. */
  readonly ana: Teammate;
  /** An editor. */
  readonly colleague: Client;
  join(client: Client, owner?: string): Promise<Teammate>;
  stored(layer?: string): Promise<WireFeature[]>;
  names(layer?: string): Promise<Value[]>;
}

/** A project with the parcels P and Q. */
export async function createTeam(layers: readonly NewLayer[] = [PARCELS]): Promise<Team> {
  const project = await createTestProject(layers);
  await project.commit(['P', 'Q'].map((name) => ({ op: 'insert', layer, geometry: SQUARE, properties: { name } })));
  const join: Team['join'] = async (client, owner) => {
    const teammate = await Teammate.join(client, project.path, owner);
    onTestFinished(() => teammate.disconnect());
    return teammate;
  };
  const stored: Team['stored'] = async (name = layer) =>
    (await project.owner.get(`${project.path}/layers/${name}/features?geometry=wkt`)).features;
  const names: Team['names'] = async (name) => (await stored(name)).map(({ properties }) => properties.name);
  return { project, ana: await join(project.owner), colleague: await project.addMember('editor'), join, stored, names };
}
