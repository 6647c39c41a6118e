import { CAD_FIELDS, type CadField, COMMON_ANGLES, type DigitizingSettings, mapUnitName } from '@metes/editor';
import { CAD_FIELD_NAMES, hasCadField, toggleLock } from '@metes/tools';
import { useComputed } from '@preact/signals';
import type { RefObject, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { CommandButton } from '../../kit/command-controls.tsx';
import { keyLabel, modifiersOf } from '../../kit/keyboard.ts';
import { IconButton } from '../../ui/button.tsx';
import { stopsAtFocus } from '../../ui/faults.ts';
import { Labelled, Select } from '../../ui/inputs.tsx';
import { Section } from '../../ui/section.tsx';
import { Note } from '../../ui/states.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { ProjectedCrsOffer } from './projected-crs.tsx';
import { TypedNumber } from './typed-number.tsx';

const ANGLE_CHOICES = COMMON_ANGLES.map((angle) => ({
  value: String(angle),
  label: angle ? `Snap to ${angle}°` : 'Do not snap',
}));

const SNAPPING_CHOICES = [
  { value: 'project', label: 'As in the project' },
  { value: 'allLayers', label: 'All layers' },
  { value: 'none', label: 'Do not snap' },
] as const;

/** Tab goes from one number to the next, past the buttons, which have keys of their own. */
function tabToNext(event: KeyboardEvent): void {
  const inputs = [...(event.currentTarget as Element).querySelectorAll('input')];
  const at = inputs.indexOf(event.target as HTMLInputElement);
  const next = event.key === 'Tab' && at >= 0 && inputs[at + (event.shiftKey ? -1 : 1)];
  if (!next) return;
  event.preventDefault();
  if (!stopsAtFocus()) next.focus();
}

/** `degrees` holds the whole number that was typed as the angle, if a D has just led on from there. */
function LockRow({ field, degrees }: { field: CadField; degrees: RefObject<string | null> }): VNode {
  const { editor } = useWorkspace();
  const { cad, placing, input } = editor;
  const { value, continuous } = cad.locks.value[field];
  const name = CAD_FIELD_NAMES[field];
  const live = useComputed(() => {
    const target = placing.target.value;
    const now = target && cad.read(target, placing.previous.value)[field];
    return now === null ? '' : now.toFixed(3).replace(/^-(?=[0.]+$)/, '');
  });
  const idle = useComputed(() => placing.nextPoint.value === null).value;
  const entering = (): void => {
    if (cad.focus.value?.field !== 'd') degrees.current = null;
    cad.focus.value = null;
  };
  // "a45d30" is an angle and a distance, as in QGIS. The m of "a45d30m" shows that the d meant degrees.
  const takeLetter = (letter: string, text: string): 'typed' | 'leaves' | 'taken' => {
    const whole = degrees.current;
    degrees.current = field === 'a' && letter === 'd' && /^-?\d+$/.test(text) ? text : null;
    if (field === 'd' && letter === 'm' && whole && text) {
      cad.focus.value = { field: 'a', text: `${whole}d${text}m` };
      return 'taken';
    }
    // After a number only the letter of another field leads on, so that "60cm" or "60ft" is judged whole.
    const next = CAD_FIELDS.find((each) => each === letter.toLowerCase());
    return text === '' || (next && hasCadField(editor, next)) ? 'leaves' : 'typed';
  };
  return (
    <div class={`cad-row ${value === null ? '' : 'locked'}`}>
      <span class="cad-letter" aria-hidden="true">
        {field}
      </span>
      {field === 'd' ? <span /> : <CommandButton command={`cad-relative-${field}`} small />}
      <TypedNumber
        label={name[0].toUpperCase() + name.slice(1)}
        text={value === null ? live.value : String(Number(value.toFixed(9)))}
        focusRequest={cad.focus.value?.field === field ? cad.focus.value : null}
        angle={field === 'a'}
        onLetter={takeLetter}
        onFocus={entering}
        onValue={(typed) => {
          if (field === 'd') degrees.current = null;
          cad.change(field, { value: typed });
        }}
        onClear={() => cad.change(field, { value: null })}
        onShortcut={(event) => input.key({ key: event.key, code: event.code, ...modifiersOf(event) })}
        disabled={idle}
      />
      <span class="soft">{field === 'a' ? '°' : field === 'z' || field === 'm' ? '' : mapUnitName(editor)}</span>
      <IconButton
        icon={value === null ? 'lock-open' : 'lock'}
        label={`Lock ${name}`}
        shortcut={keyLabel(`Alt+${field.toUpperCase()}`)}
        pressed={value !== null}
        disabled={idle}
        small
        onClick={() => toggleLock(editor, field)}
      />
      <IconButton
        icon="repeat"
        label={`Continuously lock ${name}`}
        pressed={continuous}
        small
        onClick={() => cad.change(field, { continuous: !continuous })}
      />
    </div>
  );
}

function Controls(): VNode {
  const { editor } = useWorkspace();
  const { settings, placing } = editor;
  const { commonAngle, cadSnapping } = settings.digitizing.value;
  const fields = useComputed(() => CAD_FIELDS.filter((field) => hasCadField(editor, field)).join('')).value;
  const idle = useComputed(() => placing.nextPoint.value === null).value;
  const degrees = useRef<string | null>(null);
  const setAngle = (angle: string): void =>
    settings.setDigitizing({ commonAngle: Number(angle) as DigitizingSettings['commonAngle'] });
  return (
    <>
      <div class="row cad-modes">
        {['cad-construction', 'cad-perpendicular', 'cad-parallel', 'cad-place'].map((id) => (
          <CommandButton key={id} command={id} />
        ))}
      </div>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it only hears Tab from the inputs inside */}
      <div class="cad-rows" onKeyDown={tabToNext}>
        {CAD_FIELDS.filter((field) => fields.includes(field)).map((field) => (
          <LockRow key={field} field={field} degrees={degrees} />
        ))}
      </div>
      <p class="soft small-print">
        {idle
          ? 'Choose a tool that places points, or pick up a vertex.'
          : 'Press a letter, type a value, and press Enter to lock it.'}
      </p>
      <Labelled label="Common angles" inline>
        <Select value={String(commonAngle)} choices={ANGLE_CHOICES} onValue={setAngle} />
      </Labelled>
      <Labelled label="Snapping" inline>
        <Select
          value={cadSnapping}
          choices={SNAPPING_CHOICES}
          onValue={(choice) => settings.setDigitizing({ cadSnapping: choice })}
        />
      </Labelled>
    </>
  );
}

export function CadPanel(): VNode | null {
  const { cad, commands } = useWorkspace().editor;
  if (!cad.enabled.value) return null;
  return (
    <Section title="Advanced digitizing" onClose={() => commands.run('cad')}>
      <Note tone="info">{cad.unavailable.value}</Note>
      {cad.unavailable.value ? null : <Controls />}
      <ProjectedCrsOffer />
    </Section>
  );
}
