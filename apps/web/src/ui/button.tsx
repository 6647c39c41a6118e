import './button.css';
import type { ButtonHTMLAttributes, VNode } from 'preact';
import { Icon } from './icon.tsx';

type Native = Omit<ButtonHTMLAttributes<HTMLButtonElement>, 'icon' | 'label'>;

interface ButtonProps extends Native {
  readonly icon?: string;
  readonly kind?: 'primary' | 'danger' | 'quiet';
  readonly busy?: boolean;
}

export function Button({ icon, kind, busy, disabled, children, ...rest }: ButtonProps): VNode {
  return (
    <button type="button" class={`button ${kind ?? ''}`} disabled={busy || disabled} {...rest}>
      {busy ? <span class="spinner" /> : icon && <Icon name={icon} size={15} />}
      {children}
    </button>
  );
}

interface IconButtonProps extends Native {
  readonly icon: string;
  readonly label: string;
  readonly shortcut?: string;
  readonly pressed?: boolean;
  /** Why it cannot act. It stays focusable and clickable, so that it can say so. */
  readonly blocked?: string | null;
  readonly small?: boolean;
}

export function IconButton({ icon, label, shortcut, pressed, blocked, small, ...rest }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class={`icon-button ${small ? 'small' : ''}`}
      aria-label={label}
      aria-pressed={pressed}
      aria-disabled={blocked ? true : undefined}
      data-tip={label}
      data-tip-key={shortcut}
      data-tip-note={blocked ?? undefined}
      {...rest}
    >
      <Icon name={icon} size={small ? 15 : 18} />
    </button>
  );
}
