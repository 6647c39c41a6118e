import type { EditProblem } from '@metes/api/commits';
import { PROBLEM_TYPE } from '@metes/api/media-types';
import { refuse } from '@metes/refusals';
import type { FastifyError, FastifyReply, FastifyRequest, FastifySchemaValidationError } from 'fastify';
import { Problem, problem } from '../../base/problem.ts';
import { isConnectionError, isSqlError, SQL_STATE } from '../../db/errors.ts';

const MAX_LISTED = 100;

function invalidRequest(issues: readonly FastifySchemaValidationError[], part = 'request'): Problem {
  const describe = ({ instancePath, message }: FastifySchemaValidationError): string =>
    `${instancePath.slice(1).replaceAll('/', '.') || part}: ${message}`;
  const errors = issues.slice(0, MAX_LISTED).flatMap((issue): EditProblem[] => {
    const edit = /^\/edits\/(\d+)/.exec(issue.instancePath)?.[1];
    return edit ? [{ edit: Number(edit), code: 'invalid_request', detail: describe(issue) }] : [];
  });
  return new Problem(refuse('invalid_request.schema', { issues: issues.slice(0, 3).map(describe).join('; ') }), {
    ...(errors.length > 0 ? { errors } : {}),
  });
}

/** What a caller may be told about an error, or undefined if it is the server's own fault. */
export function expectedProblem(error: unknown): Problem | undefined {
  if (error instanceof Problem) return error;
  if (isConnectionError(error)) {
    return problem('database_unavailable');
  }
  if (isSqlError(error, SQL_STATE.lockTimeout) || isSqlError(error, SQL_STATE.deadlock)) {
    return problem('locked');
  }
  if (isSqlError(error, SQL_STATE.undefinedTable)) {
    return problem('table_missing', { message: error.message });
  }
  if (isSqlError(error, SQL_STATE.undefinedColumn)) {
    return problem('table_changed', { message: error.message });
  }
  if (isSqlError(error, SQL_STATE.insufficientPrivilege)) {
    return problem('database_privilege', { message: error.message });
  }
  // Class 22 is a value that PostgreSQL cannot take, such as text with a NUL in it.
  if (isSqlError(error) && error.code.startsWith('22')) {
    return problem('invalid_request.database_value', { message: error.message });
  }
  if (isSqlError(error) && error.code.startsWith('54')) {
    return problem('too_large.database', { message: error.message });
  }
  return undefined;
}

function frameworkProblem(error: FastifyError, request: FastifyRequest): Problem | undefined {
  if (error.validation) return invalidRequest(error.validation, error.validationContext);
  const status = error.statusCode ?? 500;
  if (status === 413) {
    return problem('too_large.request', { limit: request.routeOptions.bodyLimit });
  }
  if (status === 415) return problem('unsupported_media_type.json');
  return status < 500 ? new Problem(refuse('invalid_request.http', { message: error.message }), { status }) : undefined;
}

export function internalProblem({ id }: Pick<FastifyRequest, 'id'>): Problem {
  return problem('internal', { id });
}

export function sendError(error: FastifyError | Problem, request: FastifyRequest, reply: FastifyReply): void {
  const problem =
    expectedProblem(error) ?? frameworkProblem(error as FastifyError, request) ?? internalProblem(request);
  const { document, retryAfterSeconds } = problem;
  if (document.status >= 500) request.log.error({ err: error }, 'request failed');
  // Offering Basic here would make browsers open their own password dialog.
  if (document.status === 401) reply.header('www-authenticate', 'Bearer realm="Metes"');
  if (retryAfterSeconds !== undefined) reply.header('retry-after', retryAfterSeconds);
  reply.code(document.status).type(PROBLEM_TYPE).send(JSON.stringify(document));
}
