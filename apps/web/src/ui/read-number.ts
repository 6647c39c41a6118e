/** What someone typed, with a point or a comma as its decimal sign. Null if it is no finite number. */
export function readNumber(text: string): number | null {
  const number = text.trim() === '' ? Number.NaN : Number(text.replace(',', '.'));
  return Number.isFinite(number) ? number : null;
}
