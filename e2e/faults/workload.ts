import { expect } from 'vitest';
import { Teammate } from '../../apps/server/src/testing/teammate.ts';
import { draftId } from '../../packages/model/src/index.ts';
import { createProjectOn, type Site } from '../support/site.ts';

const BATCH = 100;
const FIELDS = [{ name: 'batch', type: 'integer' as const }];

export interface Workload {
  /** Resolves once this many more commits and buffered edits have been acknowledged. */
  progress(count: number): Promise<void>;
  /** Stops, and checks that all that was acknowledged is there, once and whole. */
  verify(): Promise<void>;
}

/** Commits batches and buffers edits without a pause, whatever happens to the server, so a fault meets both in mid-flight. */
export async function startWorkload(site: Site): Promise<Workload> {
  const { owner, path } = await createProjectOn(
    site,
    ['left', 'right'].map((id) => ({ id, geometryType: null, fields: FIELDS })),
  );
  // In a project of its own, since it would read each layer anew after each commit.
  const quiet = await createProjectOn({ addUser: async () => owner }, [{ id: 'left', geometryType: null }]);
  const editor = await Teammate.join(owner, quiet.path);
  const acknowledged = [] as number[];
  const buffered = [] as string[];
  let running = true;
  const commit = async (batch: number): Promise<void> => {
    const edits = Array.from({ length: BATCH }, (_, at) => ({
      op: 'insert',
      layer: at % 2 ? 'left' : 'right',
      properties: { batch },
    }));
    const { status } = await owner.send('POST', `${path}/commits`, { edits }).catch(() => ({ status: 0 }));
    if (status === 201) acknowledged.push(batch);
    else await new Promise((resolve) => setTimeout(resolve, 100));
  };
  let batches = 0;
  const loops = [
    ...[0, 1].map(async () => {
      while (running) await commit(++batches);
    }),
    (async () => {
      while (running) {
        buffered.push(
          editor.edit('Add', {
            op: 'insert',
            layer: 'left',
            id: draftId(`${buffered.length}`),
            geometry: null,
            properties: {},
          }).id,
        );
        await editor.settle();
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    })(),
  ];
  const rowsByBatch = async (layer: string): Promise<Map<number, number>> => {
    const counts = new Map<number, number>();
    for (let cursor: string | undefined = '0'; cursor; ) {
      const page = await owner.get(`${path}/layers/${layer}/features?limit=10000&cursor=${cursor}`);
      for (const { properties } of page.features) counts.set(properties.batch, (counts.get(properties.batch) ?? 0) + 1);
      cursor = page.next;
    }
    return counts;
  };
  return {
    async progress(count): Promise<void> {
      const commits = acknowledged.length;
      const edits = editor.acknowledged.size;
      const least = (): number => Math.min(acknowledged.length - commits, editor.acknowledged.size - edits);
      await expect.poll(least, { interval: 5, timeout: 45_000 }).toBeGreaterThanOrEqual(count);
    },
    async verify(): Promise<void> {
      running = false;
      await Promise.all(loops);
      editor.outbox.clear();
      editor.reload();
      await editor.settle();
      editor.disconnect();
      expect(editor.session.edits().map(({ id }) => id)).toEqual(buffered);
      const left = await rowsByBatch('left');
      const right = await rowsByBatch('right');
      expect([right, new Set(left.values())]).toEqual([left, new Set([BATCH / 2])]);
      expect(acknowledged.filter((batch) => !left.has(batch))).toEqual([]);
      expect((await owner.get(path)).head).toBe(left.size);
    },
  };
}
