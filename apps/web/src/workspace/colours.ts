import { hashOf } from '../ui/colours.ts';
import type { Workspace } from './workspace.ts';

/** All dark enough to carry white text. */
const COLOURS = ['#c2255c', '#6741d9', '#1864c4', '#c2410c', '#237a35', '#9c36b5', '#0b7285', '#8a6100', '#4c5fb0'];

/** The two sides of a change, wherever one is shown. */
export const BEFORE_COLOUR = '#d9480f';
export const AFTER_COLOUR = '#1c7ed6';

/** A breach that stops a save, and any other. */
export const ERROR_COLOUR = '#e01030';
export const WARNING_COLOUR = '#8b3dff';

/** The same on every screen. Members take the colours in turn, so a small team never shares one. */
export function colourOf({ info }: Workspace, user: string): string {
  const index = info.value.members.findIndex(({ username }) => username === user);
  return COLOURS[(index < 0 ? hashOf(user) : index) % COLOURS.length];
}
