import { flag, numberIn, oneOf } from './schema.ts';

/** As the unit of an option, it is shown as the name of the map's unit. */
export const MAP_UNITS = 'map units';

interface Labelled {
  /** Unique among all tools, as the value is remembered under it. */
  readonly id: string;
  readonly label: string;
}

export interface NumberOption extends Labelled {
  readonly type: 'number';
  readonly default: number;
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  /** Shown after the value. */
  readonly unit?: string;
}

export interface ChoiceOption extends Labelled {
  readonly type: 'choice';
  readonly default: string;
  readonly choices: readonly { readonly value: string; readonly label: string }[];
}

export interface ToggleOption extends Labelled {
  readonly type: 'toggle';
  readonly default: boolean;
}

export type ToolOption = NumberOption | ChoiceOption | ToggleOption;
export type OptionValue = ToolOption['default'];

/** `input` if the option can take it, or else `fallback`. */
export function readOption(option: ToolOption, input: unknown, fallback: OptionValue): OptionValue {
  if (option.type === 'toggle') return flag(input, fallback as boolean);
  if (option.type === 'choice') return oneOf(option.choices.map(({ value }) => value))(input, fallback as string);
  const number = numberIn(option.min ?? -Number.MAX_VALUE, option.max ?? Number.MAX_VALUE)(input, fallback as number);
  return option.integer ? Math.round(number) : number;
}
