/** Picks the same colour for a name in every browser. */
export function hashOf(text: string): number {
  return [...text].reduce((hash, character) => (hash * 31 + (character.codePointAt(0) ?? 0)) >>> 0, 7);
}

/** Red, green, blue and alpha of `#rrggbb` or `#rrggbbaa`, each up to 255. */
export function channelsOf(colour: string): number[] {
  return [1, 3, 5, 7].map((start) => Number.parseInt(colour.slice(start, start + 2) || 'ff', 16));
}

export function colourFrom(channels: readonly number[]): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}

/** `opacity` is from 0 to 1. */
export function withOpacity(colour: string, opacity: number): string {
  return colourFrom(channelsOf(colour).with(3, opacity * 255));
}
