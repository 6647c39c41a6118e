import { StartupError } from './startup-error.ts';

export const DEFAULT_LIMITS = {
  maxEdits: 100_000,
  maxCommitBytes: 128 * 1024 * 1024,
  maxVertices: 1_000_000,
  /** A page of features ends early once its geometries, texts and JSON values take this much. */
  maxPageBytes: 32 * 1024 * 1024,
  maxImportBytes: 1024 ** 3,
  maxUnzippedBytes: 4 * 1024 ** 3,
  /** Imports, previews and exports that run at once. Others wait. */
  maxTransfers: 3,
  /** How long one pass over an imported file may take. */
  readTimeoutMs: 30 * 60 * 1000,
  /** How long a commit waits for rows that another transaction holds. */
  lockTimeoutMs: 5000,
  /** How long one geometry operation may run. */
  geometryTimeoutMs: 30_000,
  /** One message on a socket, which for an edit is its size in base64. */
  maxMessageBytes: 64 * 1024 * 1024,
  /** From one socket. It may send ten seconds' worth at once. */
  maxMessagesPerSecond: 200,
  /** What may wait for a socket that reads slowly, before it is dropped. */
  maxBacklogBytes: 4 * 1024 * 1024,
  /** The unsaved edits of one session, with all that was undone since it was last empty. */
  maxSessionBytes: 256 * 1024 * 1024,
  maxTileCacheBytes: 128 * 1024 * 1024,
  /** An overview tile with more is made from smaller tiles. */
  maxTileFeatures: 100_000,
  /** For one user name from one address, within five minutes. */
  maxFailedSignIns: 10,
};

/** Of one layer. */
export const MAX_FIELDS = 1000;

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
