import { StartupError } from './startup-error.ts';

export const DEFAULT_LIMITS = {
  maxEdits: 100_000,
  maxCommitBytes: 128 * 1024 * 1024,
  maxVertices: 1_000_000,
  /** How long a commit waits for rows that another transaction holds. */
  lockTimeoutMs: 5000,
  /** How long one geometry operation may run. */
  geometryTimeoutMs: 30_000,
  /** For one user name from one address, within five minutes. */
  maxFailedSignIns: 10,
};

export type Limits = Readonly<typeof DEFAULT_LIMITS>;

/** Each limit has a variable named after it: `maxEdits` is METES_MAX_EDITS. */
export function readLimits(env: NodeJS.ProcessEnv): Limits {
  const entries = Object.entries(DEFAULT_LIMITS).map(([name, fallback]) => {
    const variable = `METES_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
    const value = Number(env[variable] || fallback);
    if (!Number.isSafeInteger(value) || value < 1)
      throw new StartupError(`${variable} must be a positive whole number.`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}
