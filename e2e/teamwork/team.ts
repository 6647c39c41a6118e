import { PARCELS } from '../../apps/server/src/testing/test-project.ts';
import type { NewLayer } from '../../packages/api/src/layers.ts';
import { type MapOptions, type MapPage, openMap, type Place } from '../support/map-page.ts';
import { createProjectOn, type Site, sharedSite } from '../support/site.ts';

export const WEST: Place = [-10, 0];
export const EAST: Place = [10, 0];

/** Two parcels side by side, named West and East, in a project with an admin and an editor. */
export async function openTeam(layers: readonly NewLayer[] = [PARCELS], site?: Site) {
  const project = await createProjectOn(site ?? (await sharedSite()), layers);
  const parcel = (name: string, x: number) => {
    const geometry = `POLYGON ((${x} -10, ${x + 20} -10, ${x + 20} 10, ${x} 10, ${x} -10))`;
    return { op: 'insert', layer: 'parcels', geometry, properties: { name } };
  };
  await project.commit([parcel('West', -20), parcel('East', 0)]);
  const read = async (layer = 'parcels') =>
    (await project.owner.get(`${project.path}/layers/${layer}/features?geometry=wkt`)).features;
  return {
    ...project,
    colleague: await project.addMember('editor'),
    read,
    names: async (layer?: string) => (await read(layer)).map(({ properties }) => properties.name),
    open: (user: Site['admin'], options: MapOptions = {}) =>
      openMap(user, project.id, { layer: 'parcels', ...options }),
  };
}

/** In the inspector, on a layer that is being edited. */
export async function rename(map: MapPage, place: Place, name: string): Promise<void> {
  await map.click(place);
  await map.panel('Inspector').getByRole('textbox', { name: 'name' }).fill(name);
  await map.page.keyboard.press('Enter');
  await map.page.getByRole('application').focus();
}
