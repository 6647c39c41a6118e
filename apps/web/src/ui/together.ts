/** One function that calls several in turn, such as those that undo set-ups. */
export function together(...steps: ((() => unknown) | undefined)[]): () => void {
  return () => {
    for (const step of steps) step?.();
  };
}
