export const PROBLEM_TYPE = 'application/problem+json';

/** An import that accepts this type is answered with lines of progress. */
export const IMPORT_EVENTS_TYPE = 'application/x-ndjson';
