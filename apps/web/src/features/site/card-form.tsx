import type { ComponentChildren, VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { Note } from '../../ui/states.tsx';
import { useAction } from '../../ui/use-async.ts';

export function Card({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="site-card card stack" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** Inputs and their button on one line. What `onSubmit` throws is shown under it. */
export function LineForm({
  action,
  children,
  onSubmit,
}: {
  action: string;
  children: ComponentChildren;
  onSubmit(): unknown;
}): VNode {
  const { busy, problem, run } = useAction();
  const submit = (event: Event): void => {
    event.preventDefault();
    void run(onSubmit);
  };
  return (
    <>
      <form class="form-line" onSubmit={submit}>
        {children}
        <Button type="submit" kind="primary" busy={busy}>
          {action}
        </Button>
      </form>
      <Note>{problem}</Note>
    </>
  );
}
