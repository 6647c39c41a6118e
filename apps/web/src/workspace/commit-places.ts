import type { TouchedLayer } from '@metes/api/commits';
import type { CommitPlace } from '@metes/editor';
import { api } from '../client/http.ts';

const MOST_KEPT = 1000;

interface Touching {
  readonly commit: number;
  readonly layers?: readonly TouchedLayer[];
}

/** Where recent commits have changed features. Those that the socket has told of need no request. */
export class RecentCommits {
  readonly #project: string;
  readonly #known = new Map<number, readonly CommitPlace[]>();

  constructor(project: string) {
    this.#project = project;
  }

  note(commits: readonly Touching[]): void {
    for (const { commit, layers = [] } of commits)
      this.#known.set(
        commit,
        layers.map(({ layer, box }) => ({ commit, layer, box: box ?? undefined })),
      );
    for (const commit of this.#known.keys()) if (this.#known.size > 2 * MOST_KEPT) this.#known.delete(commit);
  }

  /** Of the commits after the one, up to the other. So many that they are not kept may have been anywhere. */
  async places(after: number, upTo: number): Promise<CommitPlace[]> {
    const from = Math.max(after, upTo - MOST_KEPT);
    const numbers = Array.from({ length: upTo - from }, (_, at) => from + 1 + at);
    if (numbers.some((commit) => !this.#known.has(commit))) {
      const query = { after: from, before: upTo + 1, details: true };
      this.note((await api('GET /api/projects/:project/commits', { project: this.#project, query })).commits);
    }
    return [
      ...(from > after ? [{ commit: from }] : []),
      ...numbers.flatMap((commit) => this.#known.get(commit) ?? { commit }),
    ];
  }
}
