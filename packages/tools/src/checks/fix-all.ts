import type { Editor, Job } from '@metes/editor';
import { counted, groupBy, type Layer } from '@metes/model';
import type { Breach } from '@metes/rules/breach';
import type { Fix } from '@metes/rules/fixes/fix';
import { loadFeaturesOf, Mending } from './apply-fixes.ts';
import type * as Engine from './engine.ts';
import { bindIn } from './live-ground.ts';

type FixesOf = (breach: Breach) => Fix[];

/** With all that they need loaded. */
async function firstFixes(editor: Editor, breaches: readonly Breach[], fixesOf: FixesOf, job: Job): Promise<Fix[]> {
  await loadFeaturesOf(editor, breaches);
  const first = breaches.flatMap((each) => fixesOf(each).slice(0, 1));
  for (const [at, { needs }] of first.entries()) {
    await job.advance(at / first.length);
    await editor.reader.load(needs);
  }
  return first;
}

/** The breaches of the same rules that the fixes would make. What cannot be judged is left to the check after the edit. */
async function madeBy(
  editor: Editor,
  { judge }: typeof Engine,
  fixes: readonly Fix[],
  mended: readonly Breach[],
): Promise<Breach[]> {
  const happening = new Mending(editor, fixes).happening();
  const made: Breach[] = [];
  for (const [{ layer, rule }] of groupBy(mended, (each) => JSON.stringify([each.layer, each.rule.id])).values()) {
    const binding = bindIn(editor, editor.project.layer(layer) as Layer, rule);
    made.push(...(await judge(binding, happening).catch(() => [])));
  }
  return made;
}

export async function fixAll(
  editor: Editor,
  engine: typeof Engine,
  all: readonly Breach[],
  fixesOf: FixesOf,
): Promise<void> {
  const { host, edits, tasks } = editor;
  const planned = await tasks.job('Fixing', async (job) => {
    const fixes = await firstFixes(editor, all, fixesOf, job);
    return { fixes, further: await firstFixes(editor, await madeBy(editor, engine, fixes, all), fixesOf, job) };
  });
  if (!planned) return;
  const { fixes, further } = planned;
  const mending = new Mending(editor, fixes);
  // Mending one breach often mends the next.
  const refusals = mending.refusals.filter(({ code }) => code !== 'gone');
  const left = all.length - fixes.length + refusals.length;
  const { changes } = further.length > 0 ? new Mending(editor, [...fixes, ...further]) : mending;
  if (changes.length > 0) edits.record({ label: `Fix ${counted(all.length - left, 'problem')}`, changes });
  const lead = `${counted(left, 'problem')} ${left === 1 ? 'is' : 'are'} left to be fixed one by one.`;
  if (left > 0) host.notify(refusals.length > 0 ? `${lead} ${refusals[0].reason}` : lead, 'warning');
}
