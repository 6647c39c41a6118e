import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { Extension, Slot } from './extension.ts';

export const ExtensionsContext = createContext<readonly Extension[]>([]);

/** What the extensions put into a slot. */
export function Filled({ slot }: { slot: Slot }): VNode[] {
  const parts = useContext(ExtensionsContext).flatMap(({ slots }) => slots?.[slot] ?? []);
  return parts.map((Part, index) => <Part key={index} />);
}
