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
