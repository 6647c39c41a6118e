import { writeFileSync } from 'node:fs';
import { errorList } from './error-list.ts';

writeFileSync(new URL('../docs/errors.md', import.meta.url), errorList());
