import { SaxesParser } from 'saxes';
import { MAX_NESTING } from '../../base/exact-json.ts';
import { assertVertexCount } from '../../base/vertex-limit.ts';
import { assertFeatureSize, damaged, type Input } from './input.ts';
import { encodingOf, headOf, textChunks } from './text.ts';
import type { Warnings } from './warnings.ts';

/** Its name is without the namespace prefix. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  text: string;
  readonly parent?: Element;
  /** How much of its parent's text stands before it. */
  readonly offset: number;
}

export function xmlEncoding(input: Input): string {
  return encodingOf(input, /^\s*<\?xml[^>]*encoding=["']([^"']+)/.exec(headOf(input.path, 200))?.[1]);
}

export function childrenNamed(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function childText(element: Element | undefined, name: string): string | undefined {
  return element?.children.find((child) => child.name === name)?.text.trim();
}

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

function innerMarkup({ text, children }: Element): string {
  const pieces = children.map((child, at) => {
    const attributes = Object.entries(child.attributes).map(
      ([name, value = '']) => ` ${name}="${escaped(value).replaceAll('"', '&quot;')}"`,
    );
    const tag = child.name + attributes.join('');
    const inner = innerMarkup(child);
    const before = escaped(text.slice(children[at - 1]?.offset ?? 0, child.offset));
    return before + (inner ? `<${tag}>${inner}</${child.name}>` : `<${tag}/>`);
  });
  return pieces.join('') + escaped(text.slice(children.at(-1)?.offset ?? 0));
}

/** The text of an element. HTML that was written straight into it comes as markup, as it would from CDATA. */
export function contentOf(element: Element): string {
  return element.children.length > 0 ? innerMarkup(element) : element.text;
}

export function childContent(element: Element | undefined, name: string): string | undefined {
  const child = element?.children.find((each) => each.name === name);
  return child && contentOf(child).trim();
}

export function descendantsNamed({ children }: Element, name: string): Element[] {
  return children.flatMap((child) => (child.name === name ? child : descendantsNamed(child, name)));
}

/**
 * Gives the elements with these names, whole. Of their ancestors only a child called `name` is kept. The parser knows
 * no entities beyond the five of XML, so a document cannot make it fetch anything.
 */
export function* elementsOf(
  input: Input,
  encoding: string,
  names: readonly string[],
  warnings: Warnings,
): Generator<Element> {
  const parser = new SaxesParser();
  const done: Element[] = [];
  let open: Element | undefined;
  let wanted: Element | undefined;
  let depth = 0;
  let size = 0;
  let elements = 0;
  const addText = (text: string): void => {
    if (open && (wanted || open.name === 'name')) open.text += text;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    throw damaged(`The file is not valid XML at line ${parser.line}: ${message.replace(/^[\d:]+ /, '')}`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_NESTING) throw damaged(`The XML is nested deeper than ${MAX_NESTING} levels.`);
    const element: Element = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      children: [],
      text: '',
      parent: open,
      offset: open?.text.length ?? 0,
    };
    if (wanted || (element.name === 'name' && open?.children.length === 0)) open?.children.push(element);
    if (!wanted && names.includes(element.name)) wanted = element;
    // A vertex of a track may have a height, a time and a few extensions.
    if (wanted) assertVertexCount(++elements / 8, input.limits);
    open = element;
  });
  parser.on('closetag', () => {
    if (open && open === wanted) {
      done.push(open);
      wanted = undefined;
      elements = 0;
    }
    if (!wanted) size = 0;
    depth--;
    open = open?.parent;
  });
  let isFirst = true;
  for (const chunk of textChunks(input.path, encoding, warnings)) {
    size += chunk.length;
    assertFeatureSize(size, input.limits);
    parser.write(isFirst ? chunk.trimStart() : chunk);
    isFirst = false;
    yield* done.splice(0);
  }
  parser.close();
}
