interface Candidate {
  readonly name: string;
  readonly keywords?: string | undefined;
  readonly relevant: boolean;
  readonly blocked: string | null;
}

function words(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replace('(s)', 's')
      .replace('centre', 'center')
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** Lower is better, and null is no match. */
function distance({ name, keywords = '' }: Candidate, typed: readonly string[]): number | null {
  const own = words(name);
  const text = own.join(' ');
  const query = typed.join(' ');
  if (text === query) return 0;
  if (text.startsWith(query)) return 1;
  if (typed.every((part) => own.some((word) => word.startsWith(part)))) return 2;
  if (typed.every((part) => text.includes(part))) return 3;
  // The manual of QGIS names many tools in the singular in one place, and in the plural in another.
  const stems = typed.map((part) => part.replace(/(?<=...)s$/, ''));
  const isAmong = (all: readonly string[]): boolean => stems.every((stem) => all.some((word) => word.startsWith(stem)));
  return isAmong(own) ? 3.5 : isAmong([...own, ...words(keywords)]) ? 4 : null;
}

/** A name typed in full always comes first. After that, what can run now comes before what cannot. */
export function rankCommands<T extends Candidate>(candidates: readonly T[], query: string): T[] {
  const typed = words(query);
  const scored = candidates.flatMap((candidate) => {
    const match = distance(candidate, typed);
    if (match === null || (typed.length === 0 && !candidate.relevant)) return [];
    const hindrance = candidate.relevant ? Number(candidate.blocked !== null) : 2;
    return [{ candidate, score: match === 0 ? hindrance : 3 + hindrance * 1.5 + match }];
  });
  return scored.sort((a, b) => a.score - b.score).map(({ candidate }) => candidate);
}
