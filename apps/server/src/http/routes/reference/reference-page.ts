import type { App } from '../../app/app.ts';
import { STYLE } from './reference-style.ts';
import { escapeHtml, remarkOn, type Schema, typeText } from './type-text.ts';

interface Body {
  readonly content?: Readonly<Record<string, { readonly schema?: Schema }>>;
}

interface Operation {
  readonly summary?: string;
  readonly description?: string;
  readonly security?: readonly unknown[];
  readonly parameters?: readonly {
    name: string;
    in: string;
    required?: boolean;
    description?: string;
    schema?: Schema;
  }[];
  readonly requestBody?: Body;
  readonly responses: Readonly<Record<string, Body>>;
}

interface ApiDescription {
  readonly info: { readonly version: string };
  readonly paths: Readonly<Record<string, Readonly<Record<string, Operation>>>>;
  readonly components: { readonly schemas: Readonly<Record<string, Schema>> };
}

/** A route stands under the first heading that fits its path. */
const SECTIONS: readonly (readonly [title: string, paths: RegExp])[] = [
  ['Commits and history', /\/(commits|notices|history|restore)\b/],
  ['Features', /\/features\b/],
  ['Import and export', /\/(import|export)/],
  ['Layers', /\/(layers|tables)\b/],
  ['Edit sessions', /\/(sessions|live)\b/],
  ['Projects', /^\/api\/(projects|crs)\b/],
  ['Users and sign-in', /^\/api\/(auth|users|tokens|invitations|settings)\b/],
  ['Geometry operations', /^\/api\/geometry\b/],
  ['Server', /^/],
];

function bodyHtml(title: string, { content = {} }: Body): string {
  const forms = Object.entries(content).map(([type, { schema = {} }]) =>
    type.includes('json') ? `<pre>${typeText(schema)}</pre>` : `<p><code>${escapeHtml(type)}</code></p>`,
  );
  return `<h3>${title}</h3>${forms.join('')}`;
}

function operationHtml(method: string, path: string, operation: Operation): string {
  const { summary = '', description, security, parameters = [], requestBody, responses } = operation;
  const rows = parameters
    .filter((parameter) => parameter.in !== 'path')
    .map(({ name, required, description, schema = {} }) => {
      const cells = `<td><code>${typeText(schema)}</code></td><td>${remarkOn({ ...schema, description })}</td>`;
      return `<tr><th scope="row"><code>${escapeHtml(name)}${required ? '' : '?'}</code></th>${cells}</tr>`;
    });
  const parts = [
    description && `<p>${escapeHtml(description)}</p>`,
    security?.length === 0 && '<p>Needs no sign-in.</p>',
    rows.length > 0 && `<h3>Parameters</h3><table>${rows.join('')}</table>`,
    requestBody && bodyHtml('Body', requestBody),
    ...Object.entries(responses).map(([status, body]) => status !== 'default' && bodyHtml(`Reply ${status}`, body)),
  ];
  const title = `<code><b>${method.toUpperCase()}</b>${escapeHtml(path)}</code> <span>${escapeHtml(summary)}</span>`;
  return `<details><summary>${title}</summary><div>${parts.filter(Boolean).join('')}</div></details>`;
}

function pageHtml({ info, paths, components }: ApiDescription): string {
  const sections = new Map(SECTIONS.map(([title]): [string, string[]] => [title, []]));
  for (const [path, operations] of Object.entries(paths)) {
    const [title] = SECTIONS.find(([, pattern]) => pattern.test(path)) ?? [''];
    for (const [method, operation] of Object.entries(operations))
      sections.get(title)?.push(operationHtml(method, path, operation));
  }
  const shapes = Object.entries(components.schemas).map(
    ([name, schema]) => `<h3 id="${escapeHtml(name)}">${escapeHtml(name)}</h3><pre>${typeText(schema)}</pre>`,
  );
  const filled = [...sections.set('Shapes', shapes)].filter(([, parts]) => parts.length > 0);
  const anchor = (title: string): string => title.toLowerCase().replaceAll(' ', '-');
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>API reference · Metes</title><link rel="icon" href="/favicon.svg"><style>${STYLE}</style></head>
<body><main><h1>Metes API</h1>
<p>Version ${escapeHtml(info.version)}, also as <a href="/api/openapi.json">OpenAPI</a>. Send a token from
<a href="/account">your account</a> as <code>Authorization: Bearer TOKEN</code>. A request that fails answers with a
<a href="#Problem">Problem</a>. Each project is also an OGC API - Features service at <code>/ogc/{project}</code>.</p>
<nav aria-label="Sections">${filled.map(([title]) => `<a href="#${anchor(title)}">${title}</a>`).join('')}</nav>
${filled.map(([title, parts]) => `<h2 id="${anchor(title)}">${title}</h2>${parts.join('\n')}`).join('\n')}
</main></body></html>`;
}

/** Plain HTML made from the OpenAPI description, so it needs no script and cannot fall behind. */
export function registerReferencePage(app: App): void {
  let page: string | undefined;
  app.get('/api/docs', { config: { public: true }, schema: { hide: true } }, (_, reply) => {
    page ??= pageHtml(app.swagger() as unknown as ApiDescription);
    return reply.type('text/html; charset=utf-8').send(page);
  });
}
