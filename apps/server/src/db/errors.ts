import pg from 'pg';

export type SqlError = pg.DatabaseError & { code: string };

export const SQL_STATE = {
  uniqueViolation: '23505',
  notNullViolation: '23502',
  dependentObjects: '2BP01',
  foreignKeyViolation: '23503',
  restrictViolation: '23001',
  deadlock: '40P01',
  lockTimeout: '55P03',
  insufficientPrivilege: '42501',
  undefinedTable: '42P01',
  undefinedSchema: '3F000',
  undefinedColumn: '42703',
} as const;

export function isSqlError(error: unknown, code?: string): error is SqlError {
  return error instanceof pg.DatabaseError && (code === undefined || error.code === code);
}

/** Whether the database could not be reached, as opposed to having refused a statement. */
export function isConnectionError(error: unknown): boolean {
  if (isSqlError(error)) return /^(08|57P|53300)/.test(error.code);
  if (!(error instanceof Error)) return false;
  const { code = '', syscall } = error as NodeJS.ErrnoException;
  // A caller's hang-up is an ECONNRESET too, but one without a system call.
  if (syscall !== undefined && /^(ECONNRESET|EPIPE|ETIMEDOUT)$/.test(code)) return true;
  if (code === 'ECONNREFUSED' || syscall === 'connect' || syscall === 'getaddrinfo') return true;
  // pg gives these no code.
  return /^Connection terminated|is not queryable|when trying to connect|^The embedded database/.test(error.message);
}
