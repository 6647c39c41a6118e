import type { Stores } from '@metes/editor';
import type { CrsDefinition } from '@metes/model';
import { withGrids } from '../client/grids.ts';
import { api } from '../client/http.ts';

/** Hands the editor those of the definitions that it lacks. */
export async function addDefinitions({ project }: Stores<'project'>, offered: readonly CrsDefinition[]): Promise<void> {
  const isNew = ({ code }: CrsDefinition): boolean => !project.crsDefinitions.peek().some((old) => old.code === code);
  const added = (await withGrids(offered.filter(isNew), project.crsDefinitions.peek())).filter(isNew);
  if (added.length > 0) project.crsDefinitions.value = [...project.crsDefinitions.peek(), ...added];
}

export async function addCrs(editor: Stores<'project'>, code: string): Promise<void> {
  if (editor.project.crsDefinitions.peek().some((old) => old.code === code)) return;
  await addDefinitions(editor, [await api('GET /api/crs/:code', { code })]);
}
