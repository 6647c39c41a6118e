import { Checker } from '@metes/tools';
import { perWorkspace } from '../../workspace/workspace.ts';

export const CHECKS_PANEL = 'check-geometries';

export const checkerOf = perWorkspace(({ editor }) => new Checker(editor));
