import type { Stores } from '@metes/editor';
import { type Alignment, CAD_FIELDS, type CadField, type Command, type Editor, layerLayout } from '@metes/editor';
import { hasM, hasZ } from '@metes/geometry';

export const CAD_FIELD_NAMES: Readonly<Record<CadField, string>> = {
  d: 'distance',
  a: 'angle',
  x: 'X coordinate',
  y: 'Y coordinate',
  z: 'Z coordinate',
  m: 'M coordinate',
};

/** The manual's Ctrl keys. Ctrl+Z stays undo. */
const BORROWED: readonly CadField[] = ['d', 'a', 'x', 'y', 'm'];

function cannotSteer({ cad, placing }: Stores<'cad' | 'placing'>): string | null {
  return (
    cad.unavailable.value ??
    (placing.nextPoint.value ? null : 'Choose a tool that places points first, or pick up a vertex.')
  );
}

/** Whether the layer that is drawn in has that ordinate. */
export function hasCadField({ placing, project }: Stores<'placing' | 'project'>, field: CadField): boolean {
  const layer = placing.nextPoint.value?.layer ?? project.activeLayer.value;
  if (field !== 'z' && field !== 'm') return true;
  return layer !== null && (field === 'z' ? hasZ : hasM)(layerLayout(layer));
}

/** Using any of them switches advanced digitizing on. */
function steering(command: Command): Command {
  return {
    blocked: cannotSteer,
    ...command,
    run(editor) {
      editor.cad.enabled.value = true;
      return command.run(editor);
    },
  };
}

/** Locks a field at what the pointer gives it now, or releases it. */
export function toggleLock({ cad, placing }: Stores<'cad' | 'placing'>, field: CadField): void {
  const target = placing.target.value;
  const value =
    cad.locks.value[field].value === null && target ? cad.read(target, placing.previous.value)[field] : null;
  if (value === null && cad.locks.value[field].value === null) cad.focus.value = { field };
  else cad.change(field, { value });
}

function fieldCommands(field: CadField): Command[] {
  const key = field.toUpperCase();
  const name = CAD_FIELD_NAMES[field];
  const relevant = (editor: Editor): boolean => hasCadField(editor, field);
  const set: Command = {
    id: `cad-set-${field}`,
    name: `Set ${name}`,
    icon: 'text-cursor',
    keys: [key],
    relevant,
    run({ cad }) {
      cad.focus.value = { field };
    },
  };
  const lock: Command = {
    id: `cad-lock-${field}`,
    name: `Lock ${name}`,
    icon: 'lock',
    keys: [`Alt+${key}`],
    borrowedKeys: BORROWED.includes(field) ? [`Ctrl+${key}`] : [],
    relevant,
    blocked: (editor) =>
      cannotSteer(editor) ?? (editor.cad.enabled.value ? null : 'Enable advanced digitizing tools first (Shift+D).'),
    active: ({ cad }) => cad.locks.value[field].value !== null,
    run: (editor) => toggleLock(editor, field),
  };
  const relative: Command = {
    id: `cad-relative-${field}`,
    name: `Toggle relative ${name}`,
    icon: 'triangle',
    keys: [`Shift+${key}`],
    relevant,
    blocked: ({ cad }) => cad.unavailable.value,
    active: ({ cad }) => cad.locks.value[field].relative,
    run: ({ cad }) => cad.change(field, { relative: !cad.locks.value[field].relative }),
  };
  return [set, lock, ...(field === 'd' ? [] : [relative])].map(steering);
}

function alignCommand(alignment: Alignment, name: string, icon: string): Command {
  return steering({
    id: `cad-${alignment}`,
    name,
    icon,
    active: ({ cad }) => cad.alignment.value === alignment,
    run({ cad }) {
      cad.alignment.value = cad.alignment.value === alignment ? null : alignment;
    },
  });
}

export const CAD_COMMANDS: readonly Command[] = [
  {
    id: 'cad',
    name: 'Enable advanced digitizing tools',
    keywords: 'panel cad continuous lock common angles',
    icon: 'drafting-compass',
    keys: ['Shift+D', 'Ctrl+4'],
    active: ({ cad }) => cad.enabled.value,
    run({ cad }) {
      cad.reset();
      cad.enabled.value = !cad.enabled.value;
    },
  },
  steering({
    id: 'cad-construction',
    name: 'Construction mode',
    icon: 'construction',
    keys: ['C'],
    active: ({ cad }) => cad.construction.value,
    run({ cad }) {
      cad.construction.value = !cad.construction.value;
    },
  }),
  alignCommand('perpendicular', 'Perpendicular', 'triangle-right'),
  alignCommand('parallel', 'Parallel', 'equal'),
  steering({
    id: 'cad-align',
    name: 'Toggle perpendicular and parallel modes',
    icon: 'equal',
    keys: ['P'],
    run({ cad: { alignment } }) {
      alignment.value =
        alignment.value === null ? 'perpendicular' : alignment.value === 'perpendicular' ? 'parallel' : null;
    },
  }),
  {
    id: 'cad-place',
    name: 'Place the point',
    icon: 'locate-fixed',
    keys: ['Shift+Enter'],
    blocked: (editor) => cannotSteer(editor) ?? (editor.cad.isSteering() ? null : 'Lock a value first.'),
    run: ({ tools, placing }) => tools.tool.value.click?.({ ...placing.pointer.value, clicks: 1 }),
  },
  ...CAD_FIELDS.flatMap(fieldCommands),
];
