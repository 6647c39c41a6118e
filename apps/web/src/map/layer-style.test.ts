import { expect, it, onTestFinished, vi } from 'vitest';
import { labelStyler } from './layer-style.ts';

it("a time as a label is in the user's zone, as in the table", () => {
  vi.stubEnv('TZ', 'America/Los_Angeles');
  onTestFinished(() => vi.unstubAllEnvs());
  const layer = {
    id: 'wells',
    geometryType: 'POINT',
    fields: [{ name: 'seen', type: 'datetime' }],
    style: { type: 'single', symbol: {}, labelField: 'seen' },
  };
  const label = labelStyler(layer, 'light')({ seen: '2020-01-01T20:00:00Z' });
  expect(label.getText().getText()).toBe('2020-01-01 12:00:00');
});
