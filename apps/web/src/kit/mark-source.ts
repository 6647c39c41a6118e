import { effect } from '@preact/signals';
import type { Mark } from '../workspace/camera.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** The part of the map's marks that belongs to one source. */
export interface MarkSheet {
  /** Without a mark it takes away the one that has this key. */
  place(key: unknown, mark?: Mark): void;
  /** Takes away all others. */
  placeOnly(marks: ReadonlyMap<unknown, Mark | undefined>): void;
}

/** Keeps marks on the map while a project is open, and returns a function that stops it. */
export type MarkSource = (workspace: Workspace, sheet: MarkSheet) => () => void;

/** For marks that are few enough to be listed anew whenever a signal that they read changes. */
export function listedMarks(list: (workspace: Workspace) => readonly Mark[]): MarkSource {
  return (workspace, sheet) =>
    effect(() => sheet.placeOnly(new Map(list(workspace).map((mark) => [mark.geometry, mark]))));
}
