import { readTypedAngle, readTypedNumber } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal } from '@metes/refusals';
import { signal } from '@preact/signals-core';
import type { Placed } from '../placing/placed.ts';

/** The number that a gesture is setting. It follows the pointer until the user types it. */
export class Amount {
  readonly label: string;
  readonly unit: string;
  /** Null while the pointer decides. */
  readonly typed = signal<string | null>(null);
  readonly #measure: (to: Placed) => number;

  constructor(label: string, unit: string, measure: (to: Placed) => number) {
    this.label = label;
    this.unit = unit;
    this.#measure = measure;
  }

  /** NaN if what was typed is no number. */
  at(to: Placed): number {
    const typed = this.#read();
    const number = isRefusal(typed) ? Number.NaN : (typed ?? this.#measure(to));
    return Number.isFinite(number) ? number : Number.NaN;
  }

  /** Why `at` gives NaN. */
  fault(): string {
    const typed = this.#read();
    return isRefusal(typed) ? typed.reason : `The pointer gives no ${this.label.toLowerCase()} here. Type one.`;
  }

  #read(): number | null | Refusal {
    return (this.unit === '°' ? readTypedAngle : readTypedNumber)(this.label, this.typed.value ?? '');
  }

  text(to: Placed | null): string {
    return this.typed.value ?? (to ? String(Number(this.#measure(to).toFixed(3))) : '');
  }

  /** Takes digits and the decimal mark. The minus key turns the sign, before the digits or after them. */
  key(name: string): boolean {
    const typed = this.typed.value ?? '';
    const key = name.replace('Shift+', '');
    // A letter after a digit is part of the text, so that "45d30m" or "60ft" is judged whole and runs no command.
    if (!(/\d/.test(typed) ? /^.$/ : /^[\d.,-]$/).test(key)) return false;
    if (key !== '-') this.typed.value = typed + key.toLowerCase();
    else this.typed.value = typed.startsWith('-') ? typed.slice(1) || null : key + typed;
    return true;
  }

  stepBack(): boolean {
    const typed = this.typed.value;
    this.typed.value = typed?.slice(0, -1) || null;
    return typed !== null;
  }
}
