import { isFinitePosition, type Transform } from '@metes/model';
import type { View } from './camera.ts';
import type { Workspace } from './workspace.ts';

/*
 * A user may show their own map in another CRS than the project's. What leaves the page, in presence or in the
 * address, is always in the project's.
 */

export function toProjectCrs({ editor: { project }, info }: Workspace): Transform {
  return project.transform(project.mapCrs.value, info.value.crs);
}

export function fromProjectCrs({ editor: { project }, info }: Workspace): Transform {
  return project.transform(info.value.crs, project.mapCrs.value);
}

/** Null if the other CRS cannot show that place. */
export function transformView(view: View | null | undefined, transform: Transform): View | null {
  if (!view) return null;
  const center = transform(view.center);
  if (center === view.center) return view;
  const [x, y] = transform([view.center[0], view.center[1] + view.resolution]);
  const resolution = Math.hypot(x - center[0], y - center[1]);
  return isFinitePosition(center) && resolution > 0 ? { center: [center[0], center[1]], resolution } : null;
}
