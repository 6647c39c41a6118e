import { computed } from '@preact/signals';
import { brokenInput } from './faults.ts';
import './dialog.css';
import { signal } from '@preact/signals';
import { type ComponentChildren, Fragment, type VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { Button, IconButton } from './button.tsx';
import { Note } from './states.tsx';
import { useAction } from './use-async.ts';

/** Null is the answer of a dialog that was cancelled. */
export type Close<T> = (answer: T | null) => void;

interface Opened {
  readonly id: number;
  readonly content: VNode;
  cancel(): void;
}

const opened = signal<readonly Opened[]>([]);
let count = 0;

export function openDialog<T = never>(render: (close: Close<T>) => VNode): Promise<T | null> {
  return new Promise((resolve) => {
    const id = ++count;
    const close: Close<T> = (answer) => {
      opened.value = opened.peek().filter((each) => each.id !== id);
      resolve(answer);
    };
    opened.value = [...opened.peek(), { id, content: render(close), cancel: () => close(null) }];
  });
}

interface DockedDialog {
  readonly title: string;
  readonly element: HTMLDialogElement;
  cancel(): void;
}

/** Quick clicks on a slow line can each bring a form. They wait behind the latest. */
const dockedStack = signal<readonly DockedDialog[]>([]);

/** The dialog that stands beside the map, if one does. */
export const docked = computed(() => dockedStack.value.at(-1) ?? null);

/** One that keeps the user from the page behind it, as a docked one does not. */
export function isDialogOpen(): boolean {
  return opened.peek().length > dockedStack.peek().length;
}

export function cancelDialogs(): void {
  for (const { cancel } of opened.peek()) cancel();
}

export function Dialogs(): VNode[] {
  return opened.value.map(({ id, content }) => <Fragment key={id}>{content}</Fragment>);
}

interface ModalProps {
  readonly class: string;
  readonly 'aria-label'?: string;
  readonly 'aria-labelledby'?: string;
  /** A click outside cancels it, which suits only a dialog that holds no work. */
  readonly light?: boolean;
  readonly children: ComponentChildren;
  onCancel(): void;
}

/** On `autofocus`, or else on the first input or the last button. */
export function focusDialog(dialog: HTMLElement): void {
  const wanted = [
    '[autofocus]',
    ':is(input, select, textarea):enabled:not([type=radio]:not(:checked))',
    '[type=submit]:enabled',
    '.dialog-buttons > :last-child',
  ];
  wanted.reduce<HTMLElement | null>((found, selector) => found ?? dialog.querySelector(selector), null)?.focus();
}

/** It takes the place of the right column, and the map beside it can still be moved. */
function Docked({ title, onCancel, ...rest }: Omit<ModalProps, 'light'> & { title: string }): VNode {
  const ref = useRef<HTMLDialogElement>(null);
  const cancel = useRef(onCancel);
  cancel.current = onCancel;
  useLayoutEffect(() => {
    const element = ref.current as HTMLDialogElement;
    const before = document.activeElement as HTMLElement | null;
    element.show();
    focusDialog(element);
    return () => {
      const hadFocus = element.contains(document.activeElement);
      element.close();
      if (hadFocus) before?.focus({ preventScroll: true });
    };
  }, []);
  useLayoutEffect(() => {
    const own = { title, element: ref.current as HTMLDialogElement, cancel: () => cancel.current() };
    dockedStack.value = [...dockedStack.peek(), own];
    return () => {
      dockedStack.value = dockedStack.peek().filter((each) => each !== own);
    };
  }, [title]);
  return <dialog ref={ref} {...rest} />;
}

/** The focus returns afterwards. */
export function Modal({ light, onCancel, ...rest }: ModalProps): VNode {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current as HTMLDialogElement;
    dialog.showModal();
    focusDialog(dialog);
    return () => dialog.close();
  }, []);
  const cancel = (event: Event): void => {
    // A file input that is dismissed sends a cancel event too.
    if (event.target !== ref.current) return;
    event.preventDefault();
    onCancel();
  };
  return <dialog ref={ref} {...rest} onCancel={cancel} onPointerDown={light ? cancel : undefined} />;
}

interface DialogProps {
  readonly title: string;
  readonly size?: 'medium' | 'wide';
  /** Docked beside the map, which can still be panned and zoomed. Other commands wait until it closes. */
  readonly aside?: boolean;
  /** The label of the button that Enter presses. Without it the dialog has only a way to close. */
  readonly action?: string;
  readonly danger?: boolean;
  readonly disabled?: boolean;
  /** More buttons, on the left. */
  readonly extra?: ComponentChildren;
  readonly children: ComponentChildren;
  /** What it throws is shown in the dialog, which stays open. */
  onSubmit?(): unknown;
  close: Close<never>;
}

export function Dialog({
  title,
  size,
  aside,
  action,
  danger,
  disabled,
  extra,
  children,
  onSubmit,
  close,
}: DialogProps): VNode {
  const { busy, problem, run } = useAction();
  const titleId = useId();
  const form = useRef<HTMLFormElement>(null);
  const unlessBroken = (work: () => unknown): void =>
    void run(() => {
      const broken = brokenInput(form.current);
      broken?.focus();
      if (broken) throw new Error(broken.validationMessage);
      return work();
    });
  const submit = (event: Event): void => {
    event.preventDefault();
    if (onSubmit && !disabled && !busy) unlessBroken(onSubmit);
  };
  const press = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter') return;
    // The Enter that opened the dialog may still be down.
    if (event.repeat) event.preventDefault();
    // Browsers submit on Enter from a text input, but not from a list.
    else if (event.target instanceof HTMLSelectElement) submit(event);
  };
  const frame = { 'aria-labelledby': titleId, onCancel: () => close(null) };
  const content = (
    <form ref={form} noValidate onSubmit={submit} onKeyDown={press}>
      <div class="dialog-title row">
        <h2 id={titleId} class="grow clip">
          {title}
        </h2>
        <IconButton icon="x" label="Close" small onClick={() => close(null)} />
      </div>
      <div class="dialog-body stack">{children}</div>
      {problem && (
        <div class="dialog-problem">
          <Note>{problem}</Note>
        </div>
      )}
      <div class="dialog-buttons row wrap">
        {extra}
        <span class="grow" />
        <Button onClick={() => (action ? close(null) : unlessBroken(() => close(null)))}>
          {action ? 'Cancel' : 'Done'}
        </Button>
        {action && (
          <Button type="submit" kind={danger ? 'danger' : 'primary'} busy={busy} disabled={disabled}>
            {action}
          </Button>
        )}
      </div>
    </form>
  );
  return aside ? (
    <Docked class={`dialog aside ${size ?? ''}`} title={title} {...frame}>
      {content}
    </Docked>
  ) : (
    <Modal class={`dialog card ${size ?? ''}`} {...frame}>
      {content}
    </Modal>
  );
}

/** For steps that cannot be taken back. `action` labels the button that agrees. */
export function askToConfirm(request: { title: string; message: string; action: string }): Promise<true | null> {
  return openDialog<true>((close) => (
    <Dialog title={request.title} action={request.action} danger close={close} onSubmit={() => close(true)}>
      <p>{request.message}</p>
    </Dialog>
  ));
}
