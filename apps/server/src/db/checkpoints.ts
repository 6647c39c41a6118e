import type pg from 'pg';

/** Without them, a checkpoint keeps up to a gigabyte of the log for reuse. */
export const WAL_SETTINGS = ['-c', 'max_wal_size=64MB', '-c', 'min_wal_size=32MB'];
const MOST_WAL_BYTES = 32 * 1024 * 1024;
const LOOK_MS = 1000;

/**
 * The embedded database has no checkpointer, so its log would grow for ever, and all of it be replayed after a crash.
 * This looks at the log a moment after the database was used. Returns the function that stops it.
 */
export function startCheckpoints(pool: pg.Pool): () => void {
  let timer: NodeJS.Timeout | undefined;
  const look = async (): Promise<void> => {
    const { rowCount } = await pool.query(
      `select from pg_control_checkpoint() where pg_current_wal_insert_lsn() - redo_lsn > ${MOST_WAL_BYTES}`,
    );
    if (rowCount) await pool.query('checkpoint');
  };
  const lookSoon = (): void => {
    timer ??= setTimeout(async () => {
      // Whatever made it fail, such as a full disk, fails the next request too, and is reported there.
      await look().catch(() => {});
      timer = undefined;
    }, LOOK_MS).unref();
  };
  pool.on('release', lookSoon);
  return () => {
    pool.off('release', lookSoon);
    clearTimeout(timer);
  };
}
