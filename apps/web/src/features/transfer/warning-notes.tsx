import type { TransferWarning } from '@metes/api/transfer';
import type { VNode } from 'preact';
import { Note } from '../../ui/states.tsx';

export function WarningNotes({ warnings }: { warnings: readonly TransferWarning[] }): VNode {
  const details = [...new Set(warnings.map(({ detail }) => detail))];
  return (
    <Note tone="warning">
      {details.length > 0 &&
        details.map((detail) => (
          <p key={detail} class="transfer-warning">
            {detail}
          </p>
        ))}
    </Note>
  );
}
