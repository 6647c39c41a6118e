/** One function that undoes several set-ups. */
export function together(...stops: ((() => unknown) | undefined)[]): () => void {
  return () => {
    for (const stop of stops) stop?.();
  };
}
