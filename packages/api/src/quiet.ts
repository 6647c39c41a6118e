/**
 * Browsers log every 4xx as an error, although the page expects and explains them. With this request header the
 * problem document travels under status 200. It is for the page alone, and no part of the public interface.
 */
export const QUIET_HEADER = 'metes-quiet';

export const PROBLEM_TYPE = 'application/problem+json';
