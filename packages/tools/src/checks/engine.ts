/* What the checker loads on demand: the rules with JSTS, and their fixes. */

export { findAgain } from '@metes/rules/check';
export { fixesFor } from '@metes/rules/fixes/fixes';
export { judge } from '@metes/rules/judge';
