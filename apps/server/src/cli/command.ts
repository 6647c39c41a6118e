export interface Command {
  readonly summary: string;
  readonly help: string;
  run(args: string[]): Promise<void>;
}

/** For `parseArgs`: an option that takes a value. */
export const TEXT = { type: 'string' } as const;
