/** The part of JSON Schema that the API's description uses. */
export interface Schema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly items?: Schema | boolean;
  readonly prefixItems?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | boolean;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function literal(value: unknown): string {
  return escapeHtml(JSON.stringify(value));
}

/** What a schema's type leaves unsaid, as HTML. */
export function remarkOn({ description, default: fallback }: Schema): string {
  const parts = [description && escapeHtml(description), fallback !== undefined && `Default: ${literal(fallback)}`];
  return parts.filter(Boolean).join('. ');
}

function objectText({ properties = {}, required = [], additionalProperties }: Schema, indent: string): string {
  const inner = `${indent}  `;
  const lines = Object.entries(properties).map(([name, schema]) => {
    const remark = remarkOn(schema);
    const member = `${inner}<b>${escapeHtml(name)}</b>${required.includes(name) ? '' : '?'}: ${typeText(schema, inner)}`;
    return remark ? `${inner}<i>// ${remark}</i>\n${member}` : member;
  });
  if (lines.length > 0) return `{\n${lines.join('\n')}\n${indent}}`;
  return typeof additionalProperties === 'object' ? `{ [name]: ${typeText(additionalProperties, indent)} }` : '{}';
}

/** A schema as HTML that reads like a TypeScript type. */
export function typeText(schema: Schema, indent = ''): string {
  const { $ref, type, items, prefixItems } = schema;
  const each = (schemas: readonly Schema[]): string[] => schemas.map((one) => typeText(one, indent));
  const choices = schema.anyOf ?? schema.oneOf;
  if ($ref) {
    const name = escapeHtml($ref.slice($ref.lastIndexOf('/') + 1));
    return `<a href="#${name}">${name}</a>`;
  }
  if (schema.const !== undefined) return literal(schema.const);
  if (schema.enum) return schema.enum.map(literal).join(' | ');
  if (choices) return each(choices).join(' | ');
  if (typeof type === 'object') return each(type.map((one) => ({ ...schema, type: one }))).join(' | ');
  if (prefixItems) return `[${each(prefixItems).join(', ')}]`;
  if (type === 'array') return `Array&lt;${typeof items === 'object' ? typeText(items, indent) : 'any'}&gt;`;
  return type === 'object' ? objectText(schema, indent) : (type ?? 'any');
}
