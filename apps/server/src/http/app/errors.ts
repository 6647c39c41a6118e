import type { EditProblem } from '@metes/api/commits';
import { PROBLEM_TYPE, QUIET_HEADER } from '@metes/api/quiet';
import type { FastifyError, FastifyReply, FastifyRequest, FastifySchemaValidationError } from 'fastify';
import { Problem } from '../../base/problem.ts';
import { isConnectionError, isSqlError, SQL_STATE } from '../../db/errors.ts';

const MAX_LISTED = 100;

function invalidRequest(issues: readonly FastifySchemaValidationError[], part = 'request'): Problem {
  const describe = ({ instancePath, message }: FastifySchemaValidationError): string =>
    `${instancePath.slice(1).replaceAll('/', '.') || part}: ${message}`;
  const errors = issues.slice(0, MAX_LISTED).flatMap((issue): EditProblem[] => {
    const edit = /^\/edits\/(\d+)/.exec(issue.instancePath)?.[1];
    return edit ? [{ edit: Number(edit), code: 'invalid_request', detail: describe(issue) }] : [];
  });
  const detail = `${issues.slice(0, 3).map(describe).join('; ')}.`;
  return new Problem(400, 'invalid_request', detail, errors.length > 0 ? { errors } : {});
}

/** What a caller may be told about an error, or undefined if it is the server's own fault. */
export function expectedProblem(error: unknown): Problem | undefined {
  if (error instanceof Problem) return error;
  if (isConnectionError(error)) {
    return new Problem(503, 'database_unavailable', 'The database cannot be reached. Try again shortly.', {
      retryAfterSeconds: 2,
    });
  }
  if (isSqlError(error, SQL_STATE.lockTimeout) || isSqlError(error, SQL_STATE.deadlock)) {
    return new Problem(409, 'locked', 'Another transaction holds this data. Nothing was changed; try again shortly.');
  }
  if (isSqlError(error, SQL_STATE.undefinedTable)) {
    return new Problem(409, 'table_missing', `A table was removed from the database: ${error.message}.`);
  }
  if (isSqlError(error, SQL_STATE.undefinedColumn)) {
    return new Problem(409, 'table_changed', `A table is being altered: ${error.message}. Try again shortly.`);
  }
  if (isSqlError(error, SQL_STATE.insufficientPrivilege)) {
    return new Problem(403, 'database_privilege', `The database does not let Metes do this: ${error.message}.`);
  }
  // Class 22 is a value that PostgreSQL cannot take, such as text with a NUL in it.
  if (isSqlError(error) && error.code.startsWith('22')) {
    return new Problem(400, 'invalid_request', `The database refused a value: ${error.message}.`);
  }
  if (isSqlError(error) && error.code.startsWith('54')) {
    return new Problem(413, 'too_large', `This is over a limit of the database: ${error.message}.`);
  }
  return undefined;
}

function frameworkProblem(error: FastifyError, request: FastifyRequest): Problem | undefined {
  if (error.validation) return invalidRequest(error.validation, error.validationContext);
  const status = error.statusCode ?? 500;
  if (status === 413) {
    return new Problem(413, 'too_large', `This request may be at most ${request.routeOptions.bodyLimit} bytes.`);
  }
  if (status === 415)
    return new Problem(415, 'unsupported_media_type', 'Send JSON, with Content-Type: application/json.');
  return status < 500 ? new Problem(status, 'invalid_request', `${error.message}.`) : undefined;
}

export function internalProblem({ id }: Pick<FastifyRequest, 'id'>): Problem {
  return new Problem(500, 'internal', `The server failed. Its log has the cause, under ${id}.`);
}

/** Only the wire sees the 200: the real status is back before the log and the metrics read it. */
function sendQuietly(reply: FastifyReply, status: number): void {
  reply.code(200).header('cache-control', 'no-store');
  reply.raw.prependOnceListener('finish', () => {
    reply.raw.statusCode = status;
  });
}

export function sendError(error: FastifyError | Problem, request: FastifyRequest, reply: FastifyReply): void {
  const problem =
    expectedProblem(error) ?? frameworkProblem(error as FastifyError, request) ?? internalProblem(request);
  const { document, retryAfterSeconds } = problem;
  if (document.status >= 500) request.log.error({ err: error }, 'request failed');
  // Offering Basic here would make browsers open their own password dialog.
  if (document.status === 401) reply.header('www-authenticate', 'Bearer realm="Metes"');
  if (retryAfterSeconds !== undefined) reply.header('retry-after', retryAfterSeconds);
  if (document.status < 500 && request.headers[QUIET_HEADER]) sendQuietly(reply, document.status);
  else reply.code(document.status);
  reply.type(PROBLEM_TYPE).send(JSON.stringify(document));
}
