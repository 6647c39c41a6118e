import { type Feature, type Field, isDraftId, type Layer, propertyOf, typedText } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { showInspector } from '../../kit/columns.tsx';
import { focusMap } from '../../kit/focus-map.ts';
import { ValueInput } from '../../kit/value-input.tsx';
import { Labelled } from '../../ui/inputs.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { changedMeanwhile, FieldLabel, isSpelledOut } from './field-notes.tsx';

interface LiveFieldProps {
  readonly layer: Layer;
  readonly feature: Feature;
  readonly field: Field;
}

/** Each finished value is one edit. One that cannot be taken stays as it was typed, until it is mended or Esc drops it. */
export function LiveField({ layer, feature, field }: LiveFieldProps): VNode {
  const { typing, features, tasks } = useWorkspace().editor;
  const { id, properties } = feature;
  const place = { layer: layer.id, id, field: field.name };
  const holder = useRef<HTMLDivElement>(null);
  const [atIt, setAtIt] = useState(false);
  const [refusal, setRefusal] = useState<Refusal | null>(null);
  const value = propertyOf(properties, field.name);
  const typed = typing.get(place);
  const fault = typed && !(atIt && isSpelledOut(field)) ? (typing.fault(place) ?? refusal) : null;
  const wanted = typing.focus.value;
  useEffect(() => {
    if (wanted?.field !== field.name || wanted.id !== id) return;
    typing.focus.value = null;
    // The cell that it is being typed in shows it well enough.
    if (document.activeElement?.closest('.cell-editor.invalid')) return;
    showInspector();
    requestAnimationFrame(() => holder.current?.querySelector<HTMLElement>('input, select, textarea')?.focus());
  }, [wanted]);

  const type = (text: string): void => {
    setAtIt(true);
    setRefusal(null);
    typing.type(place, text, value);
  };
  const finish = (): void => {
    setAtIt(false);
    tasks.run(async () => setRefusal(await typing.take(place)));
  };
  const press = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    if (typed) typing.drop(place);
    else focusMap();
    event.preventDefault();
  };
  const unsaved = !isDraftId(id) && features.session().fold.draftOf({ layer: layer.id, id })?.fields.has(field.name);
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears Esc from the input inside
    <div ref={holder} class={`holds-typing ${unsaved ? 'unsaved-value' : ''}`} onKeyDown={press}>
      <Labelled
        label={<FieldLabel field={field} />}
        note={typed && changedMeanwhile(field, [[id, typed.seen]], [feature])}
        problem={fault?.reason}
      >
        <ValueInput
          field={field}
          text={typed?.text ?? typedText(field, value)}
          initial={typedText(field, value)}
          onText={type}
          onDone={finish}
        />
      </Labelled>
    </div>
  );
}
