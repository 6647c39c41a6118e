import { useEffect, useState } from 'preact/hooks';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export interface Loaded<T> {
  /** The latest that arrived, which stays while the next loads. */
  readonly value: T | undefined;
  readonly problem: string | null;
  readonly loading: boolean;
  reload(): void;
}

/** Loads again whenever `inputs` change. An answer that has been overtaken is dropped. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: readonly unknown[]): Loaded<T> {
  const [state, setState] = useState<Omit<Loaded<T>, 'reload'>>({ value: undefined, problem: null, loading: true });
  const [round, setRound] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    setState((old) => ({ ...old, loading: true }));
    load(signal).then(
      (value) => signal.aborted || setState({ value, problem: null, loading: false }),
      (error) => signal.aborted || setState((old) => ({ ...old, problem: messageOf(error), loading: false })),
    );
    return () => controller.abort();
  }, [...inputs, round]);
  return { ...state, reload: () => setRound((count) => count + 1) };
}

interface Action {
  readonly busy: boolean;
  readonly problem: string | null;
  run(work: () => unknown): Promise<void>;
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false, problem: null });
  const run = async (work: () => unknown): Promise<void> => {
    setState({ busy: true, problem: null });
    try {
      await work();
      setState({ busy: false, problem: null });
    } catch (error) {
      setState({ busy: false, problem: messageOf(error) });
    }
  };
  return { ...state, run };
}
