import type { VNode } from 'preact';

export function Avatar({ user, colour }: { user: string; colour?: string }): VNode {
  return (
    <span class="avatar" style={{ '--colour': colour }} aria-hidden="true">
      {[...user][0]?.toUpperCase()}
    </span>
  );
}
