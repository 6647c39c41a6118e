import { signal } from '@preact/signals';
import type { HTMLAttributes, VNode } from 'preact';
import { useEffect } from 'preact/hooks';

export const path = signal(location.pathname);

addEventListener('popstate', () => {
  path.value = location.pathname;
});

export function navigate(address: string): void {
  history.pushState(null, '', address);
  path.value = location.pathname;
}

export function Link({ href, ...rest }: Omit<HTMLAttributes<HTMLAnchorElement>, 'role'> & { href: string }): VNode {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    navigate(href);
  };
  return <a href={href} {...rest} onClick={follow} />;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Metes`;
  }, [title]);
}
