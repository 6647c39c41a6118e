/** What a spreadsheet would run, also behind the apostrophes that stop it, so that guarding can be undone exactly. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@])/;

export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
