import { icons } from 'virtual:icons';
import { h, type VNode } from 'preact';

/** `name` is a Lucide icon in kebab case, and must stand quoted somewhere in the source to be bundled. */
export function Icon({ name, size = 16 }: { name: string; size?: number }): VNode {
  const shapes = icons[name];
  if (!shapes) console.error(`There is no icon "${name}".`);
  return (
    <svg class="icon" width={size} height={size} viewBox="0 0 24 24" aria-hidden="true">
      {shapes?.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}
