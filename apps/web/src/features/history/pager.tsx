import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';

interface PagerProps<T> {
  /** Where this page starts; undefined on the first. */
  readonly at: T | undefined;
  readonly next: T | undefined;
  readonly labels?: readonly [first: string, next: string];
  onTurn(to: T | undefined): void;
}

export function Pager<T>({ at, next, labels = ['Newest', 'Older'], onTurn }: PagerProps<T>): VNode | null {
  if (at === undefined && next === undefined) return null;
  return (
    <div class="row">
      {at !== undefined && (
        <Button kind="quiet" onClick={() => onTurn(undefined)}>
          {labels[0]}
        </Button>
      )}
      {next !== undefined && (
        <Button kind="quiet" onClick={() => onTurn(next)}>
          {labels[1]}
        </Button>
      )}
    </div>
  );
}
