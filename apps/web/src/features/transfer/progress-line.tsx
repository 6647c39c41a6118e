import { counted } from '@metes/model';
import type { VNode } from 'preact';
import type { Progress, SentFile } from './sent-file.ts';

function describe({ step, done, total = 0 }: Progress): string {
  if (step === 'sending') return `Sending the file: ${Math.floor((100 * done) / total)}%`;
  if (step === 'loading') return `Importing: ${done.toLocaleString('en')} of ${counted(total, 'feature')}`;
  if (step === 'reading') return done > 0 ? `Reading: ${counted(done, 'feature')}` : 'Reading the file…';
  return step === 'waiting' ? 'Waiting for its turn…' : 'Indexing and saving…';
}

export function ProgressLine({ sent }: { sent: SentFile }): VNode {
  const progress = sent.progress.value ?? { step: 'reading', done: 0 };
  const { step, done, total } = progress;
  return (
    <div class="transfer-progress stack" role="status" tabIndex={-1} autofocus>
      <span class="figures">{describe(progress)}</span>
      {total && step !== 'finishing' ? (
        <progress key="known" aria-label="Progress" value={done / total} />
      ) : (
        <progress key="unknown" aria-label="Progress" />
      )}
    </div>
  );
}
