import { REQUEST_CODES, TOOL_CODES } from '../packages/refusals/src/index.ts';

const INTRODUCTION = `# Errors

<!-- Made from packages/refusals by \`pnpm error-list\`. Change it there. -->

A request that fails is answered with a problem document:

\`\`\`json
{ "type": "about:blank", "title": "Not Found", "status": 404, "code": "not_found", "detail": "There is no GET /api/x." }
\`\`\`

Programs go by \`code\`, which keeps its name and statuses in later releases. \`detail\` is for people, and may change.
Later releases add codes, so go by the status of one that you do not know. [The API](api.md#errors) says how a refused
batch names its edits.`;

/** With its columns lined up, as the formatter would leave it. */
function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = titles.map((title, at) => Math.max(title.length, ...rows.map((row) => row[at].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [titles, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

/** The text of docs/errors.md. */
export function errorList(): string {
  const requests = Object.entries(REQUEST_CODES).map(([code, { statuses, meaning }]) => [
    `\`${code}\``,
    statuses.join(', '),
    meaning,
  ]);
  const tools = Object.entries(TOOL_CODES).map(([code, meaning]) => [`\`${code}\``, meaning]);
  const parts = [
    INTRODUCTION,
    '## Requests',
    'The usual status comes first.',
    table(['Code', 'Status', 'Meaning'], requests),
    '## Tools and geometry operations',
    'A tool that declines in a commit is a 422. A geometry operation that declines answers 200, and its reply holds the code.',
    table(['Code', 'Meaning'], tools),
  ];
  return `${parts.join('\n\n')}\n`;
}
