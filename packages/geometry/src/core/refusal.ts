/** An expected "no". `reason` is a sentence that tells the user what to do instead. */
export interface Refusal {
  readonly refused: true;
  readonly code: string;
  readonly reason: string;
}

export function refuse(code: string, reason: string): Refusal {
  return { refused: true, code, reason };
}

export function isRefusal(value: unknown): value is Refusal {
  return typeof value === 'object' && value !== null && 'refused' in value && value.refused === true;
}
