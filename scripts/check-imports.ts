import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importProblems } from './import-rules.ts';
import { ROOT, sourceFiles } from './source-files.ts';

const paths = ['apps', 'packages'].flatMap(sourceFiles).filter((path) => /\.tsx?$/.test(path));
const problems = importProblems(new Map(paths.map((path) => [path, readFileSync(join(ROOT, path), 'utf8')])));
console.log(problems.join('\n') || `Imports run one way in ${paths.length} files.`);
process.exitCode = problems.length > 0 ? 1 : 0;
