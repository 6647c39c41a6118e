import type { Box, Geometry } from '@metes/geometry';
import type { Feature, FeatureId, Layer, Properties, Rule } from '@metes/model';
import type { Breach } from '@metes/rules/breach';
import type { ToolOption } from './settings/tool-option.ts';
import type { FormDraft } from './unfinished/form.ts';

interface FormRequest {
  readonly layer: Layer;
  readonly draft: FormDraft;
}

/** Each question that the editor can put to the user. A tool that needs another adds it here. */
export interface Dialogs {
  /** `id` is null for a feature that is being added, whose answer holds every value. Another's holds those that were typed. */
  featureForm: {
    request: FormRequest & {
      readonly id: FeatureId | null;
      readonly properties: Properties;
      readonly geometry: Geometry | null;
    };
    answer: Properties;
  };
  /** The answer holds only the fields that are to change. */
  multiEdit: {
    request: FormRequest & { readonly features: readonly Feature[] };
    answer: Properties;
  };
  /** The answer holds the ids of those that were ticked. */
  chooseLayers: {
    request: { readonly title: string; readonly action: string; readonly layers: readonly Layer[] };
    answer: readonly string[];
  };
  /** With `keepsFeatures` only attributes are merged, and the answer leaves out the fields that are to stay as they are. */
  merge: {
    request: FormRequest & { readonly features: readonly Feature[]; readonly keepsFeatures: boolean };
    answer: Properties;
  };
  /** The dialog keeps the values in the settings. `preview` follows them, and gives shapes in the map CRS. */
  parameters: {
    request: {
      readonly title: string;
      readonly about: string;
      /** It follows the selection. */
      action(): string;
      options(): readonly ToolOption[];
      preview(): readonly Geometry[];
    };
    answer: true;
  };
  /** Asked on leaving edit mode with unsaved edits. */
  saveOrDiscard: {
    request: { readonly layers: readonly Layer[]; readonly editCount: number };
    answer: 'save' | 'discard';
  };
  /** `action` labels the button that agrees. */
  confirm: {
    request: { readonly title: string; readonly message: string; readonly action: string };
    answer: true;
  };
}

export type DialogKind = keyof Dialogs;

export type Tone = 'info' | 'warning' | 'error';

/** A layer as the server has it. */
export interface LayerSize {
  readonly featureCount: number;
  /** In the layer's CRS. */
  readonly extent: Box | null;
  /** The most changes that one save may hold. */
  readonly maxEdits: number;
}

export interface PageRequest {
  readonly limit: number;
  /** In the layer's CRS. */
  readonly box?: Box;
  /** The `next` of the page before. */
  readonly cursor?: string;
}

export interface FeaturePage {
  readonly features: readonly Feature[];
  readonly next?: string;
}

/** Where a commit has changed features. Without a `layer` and a `box`, it may have been anywhere. */
export interface CommitPlace {
  readonly commit: number;
  readonly layer?: string;
  /** In the layer's CRS. */
  readonly box?: Box;
}

export interface CheckPage {
  readonly breaches: readonly Breach[];
  /** How many features it has looked at. */
  readonly checked: number;
  readonly next?: string;
}

export interface UndoOffer {
  /** Of its button, if that is not "Undo". */
  readonly label?: string;
  /** False once it is too late. It follows the signals that it reads. */
  holds(): boolean;
  run(): unknown;
}

/** A button beside a warning. */
export interface Remedy {
  readonly label: string;
  run(): unknown;
}

/** What only the program around the editor can do. */
export interface Host {
  /** Resolves once the feature stores hold every feature of these layers that meets the box. */
  ensureLoaded(layers: readonly string[], mapBox: Box): Promise<void>;
  /** Resolves once the feature stores hold those of these features that exist. */
  ensureFeatures(layer: string, ids: readonly FeatureId[]): Promise<void>;
  measureLayer(layer: string): Promise<LayerSize>;
  /** Stored features in order of key. They do not enter the feature stores. */
  readPage(layer: string, request: PageRequest): Promise<FeaturePage>;
  /** Resolves once the project has the definition of this CRS, if it can be had. */
  ensureCrs?(code: string): Promise<void>;
  /** The newest commit that the feature stores show. It follows the signals that it reads. */
  head(): number;
  /** Of the commits after the one, up to the other. */
  readCommitPlaces(after: number, upTo: number): Promise<CommitPlace[]>;
  /** The features that were split from a saved one, and the one that it was merged into. */
  readChildren(layer: string, id: FeatureId): Promise<readonly { readonly id: FeatureId; readonly commit: number }[]>;
  /** Holds the saved features against the rules. `cursor` is the `next` of the page before. */
  checkLayer(layer: string, rules: readonly Rule[], cursor?: string): Promise<CheckPage>;
  /** Resolves once the page has had a turn to draw and to take input. */
  pause(): Promise<void>;
  /** Commits the session's edits in these layers. False if nothing was written; the host has then said why. */
  save(layers: readonly string[]): Promise<boolean>;
  /** Letters, digits and dashes, unique among all users for all time. */
  newId(): string;
  /** A text that outlives a reload, and that the browser's tabs share. It says where the clipboard's features are from. */
  readonly copyNote: { read(): string | null; write(note: string): void };
  /** Null if it may not be read. */
  readClipboard(): Promise<string | null>;
  writeClipboard(text: string): Promise<void>;
  notify(message: string, tone: Tone): void;
  /** A warning that goes as soon as its cause has. `holds` follows the signals that it reads. */
  warnWhile(holds: () => boolean, message: string, remedy?: Remedy): void;
  /** Says what has happened, with Undo beside it. */
  offerUndo(message: string, offer: UndoOffer): void;
  /** Null if the user cancels. */
  ask<K extends DialogKind>(kind: K, request: Dialogs[K]['request']): Promise<Dialogs[K]['answer'] | null>;
}
