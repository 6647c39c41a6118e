import type { Position } from '@metes/geometry';

export interface Modifiers {
  readonly shift: boolean;
  /** Ctrl, or Cmd on a Mac. */
  readonly ctrl: boolean;
  readonly alt: boolean;
}

/** A raw event. The editor tells clicks, double clicks and drags apart itself. */
export interface PointerInput extends Modifiers {
  /** `move` comes with or without a button held. `cancel`: the press is void, as when a second finger lands. */
  readonly type: 'down' | 'move' | 'up' | 'cancel' | 'leave';
  /** In the map CRS. */
  readonly position: Position;
  /** On the screen, which unlike `position` changes while the map is dragged. */
  readonly pixel: readonly [number, number];
  /** Read on `down` only. */
  readonly button: 'left' | 'middle' | 'right';
  readonly device: 'mouse' | 'pen' | 'touch';
  /** In milliseconds, from any origin. */
  readonly time: number;
}

/** The pointer as a tool sees it. */
export interface Pointer extends Modifiers {
  readonly position: Position;
  readonly device: PointerInput['device'];
  /** 2 on the second click of a double click; 0 while nothing is clicked. */
  readonly clicks: number;
}

export interface KeyInput extends Modifiers {
  /** As in a browser's keyboard event. */
  readonly key: string;
  readonly code?: string;
  /** It is being held. */
  readonly repeat?: boolean;
  /** The focus is on a panel or a list, and not on the map. */
  readonly elsewhere?: boolean;
}

/** The spelling that commands use: `S`, `Shift+R`, `Ctrl+Shift+Z`, `Escape`. */
export function keyName({ key, code, ctrl, alt, shift }: KeyInput): string {
  // Alt on a Mac and non-Latin layouts type other characters on the letter keys.
  const foreign = key.length === 1 ? key > '~' : key === 'Dead';
  const plain = foreign ? (code?.replace('Period', 'Key.').match(/^(?:Key|Digit)(.)$/)?.[1] ?? key) : key;
  const name = plain === ' ' ? 'Space' : plain.length === 1 ? plain.toUpperCase() : plain;
  return `${ctrl ? 'Ctrl+' : ''}${alt ? 'Alt+' : ''}${shift ? 'Shift+' : ''}${name}`;
}
