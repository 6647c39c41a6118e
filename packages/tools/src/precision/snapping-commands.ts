import type { Command } from '@metes/editor';

function switchCommand(
  setting: 'enabled' | 'intersections' | 'self' | 'topological',
  command: Omit<Command, 'run'>,
): Command {
  return {
    ...command,
    active: ({ settings }) => settings.snapping.value[setting],
    run: ({ settings }) => settings.setSnapping({ [setting]: !settings.snapping.value[setting] }),
  };
}

export const SNAPPING_COMMANDS: readonly Command[] = [
  switchCommand('enabled', { id: 'snapping', name: 'Enable snapping', icon: 'magnet', keys: ['S'] }),
  switchCommand('intersections', { id: 'snap-intersections', name: 'Enable snapping on intersection', icon: 'x' }),
  switchCommand('self', { id: 'snap-self', name: 'Enable self-snapping', icon: 'iteration-ccw' }),
  switchCommand('topological', {
    id: 'topological',
    name: 'Enable topological editing',
    icon: 'combine',
    keys: ['Shift+T'],
  }),
  {
    id: 'avoid-overlap',
    name: 'Avoid overlap',
    keywords: 'intersections of new polygons',
    icon: 'squares-subtract',
    active: ({ settings }) => settings.snapping.value.avoidOverlap !== 'allow',
    run({ settings }) {
      const { avoidOverlap, layers } = settings.snapping.value;
      const mode = Object.values(layers).some((layer) => layer.avoidOverlap) ? 'perLayer' : 'activeLayer';
      settings.setSnapping({ avoidOverlap: avoidOverlap === 'allow' ? mode : 'allow' });
    },
  },
  {
    id: 'avoid-overlap-active',
    name: 'Avoid overlap on active layer',
    icon: 'squares-subtract',
    active: ({ settings }) => settings.snapping.value.avoidOverlap === 'activeLayer',
    run: ({ settings }) =>
      settings.setSnapping({
        avoidOverlap: settings.snapping.value.avoidOverlap === 'activeLayer' ? 'allow' : 'activeLayer',
      }),
  },
  {
    id: 'tracing',
    name: 'Enable tracing',
    keywords: 'automatic trace',
    icon: 'route',
    keys: ['T'],
    blocked: ({ settings, drawing }) =>
      settings.snapping.value.enabled || drawing.tracing.value
        ? null
        : 'Tracing follows what is snapped to. Enable snapping first (S).',
    active: ({ drawing }) => drawing.tracing.value,
    run({ drawing }) {
      drawing.tracing.value = !drawing.tracing.value;
    },
  },
];
