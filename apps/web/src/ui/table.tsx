import type { ComponentChildren, VNode } from 'preact';

/** An empty title stands over a column of buttons. */
export function Table({
  label,
  titles,
  children,
}: {
  label: string;
  titles: readonly string[];
  children: ComponentChildren;
}): VNode {
  return (
    <table class="table" aria-label={label}>
      <thead>
        <tr>
          {titles.map((title) => (
            <th key={title}>{title || <span class="unseen">Actions</span>}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
