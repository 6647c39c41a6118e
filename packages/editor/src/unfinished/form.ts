import type { Feature, FeatureId, FieldRename, Properties, Value } from '@metes/model';
import { featureKey, propertyOf, renamedField } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { refuse } from '@metes/refusals';
import { type Signal, signal } from '@preact/signals-core';
import type { Stores } from '../editor.ts';
import type { Sightings } from '../edits.ts';
import type { Kept, Work } from './unfinished.ts';

/** What the user has done to one field of a form. */
export interface TypedField {
  readonly field: string;
  readonly text: string;
  /** A way to the value that was chosen instead of typing it. */
  readonly rule?: string;
  /** What each feature had there when the user first touched it. */
  readonly seen: readonly (readonly [FeatureId, Value])[];
}

/** The touched fields of an open form. The others go on showing what teammates change. */
export class FormDraft {
  readonly typed: Signal<readonly TypedField[]>;
  /** Set by a form that a save may press OK on. It gives the fault that keeps the form open. */
  submit: (() => Refusal | null) | null = null;
  /** Set by the form. */
  cancel: (() => void) | null = null;

  constructor(typed: readonly TypedField[] = []) {
    this.typed = signal(typed);
  }

  get(field: string): TypedField | undefined {
    return this.typed.value.find((each) => each.field === field);
  }

  /** `features` are as the form shows them now. */
  set(field: string, entry: Pick<TypedField, 'text' | 'rule'>, features: readonly Feature[]): void {
    const seen =
      this.get(field)?.seen ?? features.map(({ id, properties }) => [id, propertyOf(properties, field)] as const);
    this.typed.value = [...this.typed.peek().filter((each) => each.field !== field), { ...entry, field, seen }];
  }

  clear(field: string): void {
    this.typed.value = this.typed.peek().filter((each) => each.field !== field);
  }

  rename(renames: readonly FieldRename[]): void {
    this.typed.value = this.typed
      .peek()
      .map((each) => ({ ...each, field: renamedField(each.field, renames) ?? each.field }));
  }

  /** By feature, the values that were typed over. */
  seen(layer: string): Sightings {
    const seen = new Map<string, Properties>();
    for (const { field, seen: values } of this.typed.peek().filter(({ rule }) => !rule)) {
      for (const [id, value] of values) {
        const key = featureKey(layer, id);
        seen.set(key, { ...seen.get(key), [field]: value });
      }
    }
    return seen;
  }
}

/** What the `resume` of a command gets back from one of its forms. */
export interface FormState<Subject = undefined> {
  readonly typed?: readonly TypedField[];
  /** What the form is about, if that is not the selected features: the shape of a new one, say. */
  readonly subject?: Subject;
}

interface FormOptions extends Omit<Kept, 'state' | 'identity'>, FormState<unknown> {
  ask(draft: FormDraft): Promise<Properties | null>;
  /** Falsy if it was refused. */
  apply(answer: Properties, seen: Sightings): Promise<unknown>;
}

/** Runs a form as unfinished work. If it is cancelled or refused, Undo opens it again as it was. */
export async function fillIn(
  { unfinished, project }: Stores<'project' | 'unfinished'>,
  options: FormOptions,
): Promise<void> {
  const { command, layer, label, ids, subject } = options;
  const { identity, renames = [] } = project.layer(layer) ?? {};
  const draft = new FormDraft(options.typed);
  const keep = (): Kept => ({ command, layer, identity, label, ids, state: { subject, typed: draft.typed.value } });
  const holdsWork = (): boolean => subject !== undefined || draft.typed.value.length > 0;
  let dropped = false;
  const work: Work = {
    layer,
    label,
    keep,
    async take() {
      const open = refuse('unfinished.form', { form: label });
      const fault = draft.submit ? draft.submit() : open;
      if (fault) return fault;
      // If the edit is refused the form goes on the shelf, and the save must not pass over that.
      return (await ended) ? null : refuse('unfinished.refused', { form: label });
    },
    drop() {
      dropped = true;
      draft.cancel?.();
    },
  };
  const untrack = unfinished.track(() => (holdsWork() ? [work] : []));
  let renamed = renames.length;
  const unfollow = project.layers.subscribe(() => {
    const since = project.layer(layer)?.renames?.slice(renamed) ?? [];
    renamed += since.length;
    if (since.length > 0) draft.rename(since);
  });
  const ended = options.ask(draft).then((answer) => answer && options.apply(answer, draft.seen(layer)));
  let taken: unknown;
  try {
    taken = await ended;
  } finally {
    untrack();
    unfollow();
    if (!taken && !dropped && holdsWork()) unfinished.shelve(keep());
  }
}
