import type { Dataset } from '../infer/dataset.ts';
import type { Input } from '../io/input.ts';
import type { Output, Sink } from '../io/sink.ts';

/** What can be told of a file from its name and its first bytes. */
export interface Clues {
  /** In lower case, without the dot. */
  readonly extension: string;
  /** The first bytes, one character for each. */
  readonly magic: string;
  /** The first text, without a byte-order mark or leading space. */
  readonly head: string;
  /** The name of the first element, if the file is XML. */
  readonly xmlRoot: string | undefined;
}

export interface Format {
  readonly id: string;
  readonly label: string;
  /** In a zip, files with these extensions are layers. */
  readonly extensions: readonly string[];
  /** These are layers only in a zip that has no other. */
  readonly looseExtensions?: readonly string[];
  /** These are unpacked for a layer's file to read. */
  readonly siblingExtensions?: readonly string[];
  /** Goes by the content, and by the name only where the content has no mark. */
  sniff(clues: Clues): boolean;
  open(input: Input, clues: Clues): Dataset[];
  write?(output: Output): Sink;
}
