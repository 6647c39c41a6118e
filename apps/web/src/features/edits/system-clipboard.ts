import type { Stores } from '@metes/editor';
import { isDialogOpen } from '../../ui/dialog.tsx';

/** The text of the paste event that is being handled. */
let pasting: string | null = null;

export async function readClipboard(): Promise<string | null> {
  return pasting ?? navigator.clipboard?.readText().catch(() => null) ?? null;
}

/** Pasting anywhere but into an input, a dialog or the table pastes features. Returns a function that stops listening. */
export function connectPaste({ commands }: Stores<'commands'>): () => void {
  const paste = (event: ClipboardEvent): void => {
    const owner = document.activeElement?.closest(
      'dialog, .attribute-table, textarea, select, input:not([type=checkbox])',
    );
    if (isDialogOpen() || owner) return;
    event.preventDefault();
    pasting = event.clipboardData?.getData('text/plain') ?? null;
    commands.run('paste-features');
    pasting = null;
  };
  document.addEventListener('paste', paste);
  return () => document.removeEventListener('paste', paste);
}
