import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name),
  );
  return [
    `${name} ${version} (${license})`,
    ...files.map((file) => readFileSync(join(folder, file.name), 'utf8').trim()),
  ].join('\n\n');
}

/** The licence texts of the packages that these files belong to. */
export function licenceNotices(paths: readonly string[]): string {
  const folders = paths.flatMap(
    (path) => /^(?!\0).*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path.replaceAll('\\', '/'))?.[0] ?? [],
  );
  return `${[...new Set(folders)]
    .map(noticeOf)
    .sort()
    .join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
