import './facts.css';
import { Fragment, type VNode } from 'preact';

export function Facts({ rows, ruled }: { rows: readonly (readonly [string, string])[]; ruled?: boolean }): VNode {
  return (
    <dl class={`facts ${ruled ? 'ruled figures' : ''}`}>
      {rows.map(([label, text]) => (
        <Fragment key={label}>
          <dt>{label}</dt>
          <dd>{text || '—'}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
