export interface Paced {
  /** Runs `work` now or, if the last ran too recently, once the pause is over, unless other work has replaced it. */
  run(work: () => void): void;
  cancel(): void;
}

export function atMostEvery(milliseconds: number): Paced {
  let pause: ReturnType<typeof setTimeout> | undefined;
  let waiting: (() => void) | undefined;
  const run = (work: () => void): void => {
    waiting = pause === undefined ? undefined : work;
    if (waiting) return;
    pause = setTimeout(() => {
      pause = undefined;
      if (waiting) run(waiting);
    }, milliseconds);
    work();
  };
  return { run, cancel: () => clearTimeout(pause) };
}
