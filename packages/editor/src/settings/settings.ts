import { type Signal, signal } from '@preact/signals-core';
import { type DigitizingSettings, parseDigitizingSettings } from './digitizing-settings.ts';
import {
  type LayerSnapping,
  layerSnapping,
  parseSnappingSettings,
  type SnappingSettings,
} from './snapping-settings.ts';
import {
  type ChoiceOption,
  type NumberOption,
  type OptionValue,
  readOption,
  type ToggleOption,
  type ToolOption,
} from './tool-option.ts';

/** Both values are plain JSON for the host to keep. */
export class Settings {
  readonly digitizing: Signal<DigitizingSettings>;
  readonly snapping: Signal<SnappingSettings>;

  constructor(digitizing: unknown, snapping: unknown) {
    this.digitizing = signal(parseDigitizingSettings(digitizing));
    this.snapping = signal(parseSnappingSettings(snapping, this.digitizing.peek().snappingDefaults));
  }

  /** A copy that later changes do not reach. */
  frozen(): Settings {
    return new Settings(this.digitizing.peek(), this.snapping.peek());
  }

  setDigitizing(change: Partial<DigitizingSettings>): void {
    this.digitizing.value = parseDigitizingSettings({ ...this.digitizing.peek(), ...change });
  }

  setSnapping(change: Partial<SnappingSettings>): void {
    this.snapping.value = parseSnappingSettings({ ...this.snapping.peek(), ...change });
  }

  setLayerSnapping(layerId: string, change: Partial<LayerSnapping>): void {
    const settings = this.snapping.peek();
    this.setSnapping({ layers: { ...settings.layers, [layerId]: { ...layerSnapping(settings, layerId), ...change } } });
  }

  option(option: NumberOption): number;
  option(option: ChoiceOption): string;
  option(option: ToggleOption): boolean;
  option(option: ToolOption): OptionValue;
  option(option: ToolOption): OptionValue {
    return readOption(option, this.digitizing.value.toolOptions[option.id], option.default);
  }

  /** A value that the option cannot take leaves it as it is. */
  setOption(option: ToolOption, value: OptionValue): void {
    const checked = readOption(option, value, this.option(option));
    this.setDigitizing({ toolOptions: { ...this.digitizing.peek().toolOptions, [option.id]: checked } });
  }
}
