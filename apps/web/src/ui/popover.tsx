import './popover.css';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from './icon.tsx';
import { placeBeside } from './place-beside.ts';

/** To spread over the button that opens it. */
interface Opener {
  readonly popovertarget: string;
  readonly 'aria-haspopup': 'menu' | 'dialog';
}

interface PopoverProps {
  readonly label: string;
  /** A menu holds `MenuItem`s, moves by the arrow keys and closes once one is chosen. */
  readonly menu?: boolean;
  readonly align?: 'start' | 'end';
  opener(attributes: Opener): VNode;
  /** Rendered only while it is open. */
  children(close: () => void): ComponentChildren;
}

function moveFocus(menu: HTMLElement, event: KeyboardEvent): void {
  const items = [...menu.querySelectorAll<HTMLElement>('.menu-item')];
  const at = items.indexOf(event.target as HTMLElement);
  const to = { ArrowDown: (at + 1) % items.length, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  items.at(to)?.focus();
}

export function Popover({ label, menu, align = 'start', opener, children }: PopoverProps): VNode {
  const id = useId();
  const ref = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState(false);
  const close = (): void => ref.current?.hidePopover();
  const role = menu ? 'menu' : 'dialog';

  useLayoutEffect(() => {
    const popover = ref.current as HTMLDivElement;
    if (!open) return undefined;
    const place = (): void => placeBeside(popover, popover.previousElementSibling as Element, align);
    const sizes = new ResizeObserver(place);
    sizes.observe(popover);
    place();
    popover.querySelector<HTMLElement>('.menu-item, input, select')?.focus();
    return () => sizes.disconnect();
  }, [open, align]);

  const attributes = {
    role,
    'aria-label': label,
    onToggle: ({ newState }: ToggleEvent) => setOpen(newState === 'open'),
    onKeyDown: (event: KeyboardEvent) => menu && moveFocus(ref.current as HTMLElement, event),
    onClickCapture: ({ target }: MouseEvent) => (target as Element).closest('.menu-item') && close(),
  } as const;
  return (
    <>
      {opener({ popovertarget: id, 'aria-haspopup': role })}
      <div ref={ref} id={id} popover="auto" class={`popover card ${role}-popover`} {...attributes}>
        {open && children(close)}
      </div>
    </>
  );
}

interface MenuItemProps {
  readonly icon?: string;
  readonly shortcut?: string;
  readonly checked?: boolean;
  /** Why it cannot act. */
  readonly blocked?: string | null;
  readonly children: ComponentChildren;
  onClick(): void;
}

export function MenuItem({ icon, shortcut, checked, blocked, children, onClick }: MenuItemProps): VNode {
  const role = checked === undefined ? 'menuitem' : 'menuitemcheckbox';
  const state = { role, 'aria-checked': checked, 'aria-disabled': Boolean(blocked) } as const;
  return (
    <button type="button" class="menu-item row" {...state} data-tip={blocked ?? undefined} onClick={onClick}>
      {icon && <Icon name={icon} />}
      <span class="grow clip">{children}</span>
      {shortcut && <kbd>{shortcut}</kbd>}
    </button>
  );
}
