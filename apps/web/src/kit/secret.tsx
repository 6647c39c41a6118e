import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../ui/button.tsx';
import { copyText } from '../ui/copy-text.ts';
import { Note } from '../ui/states.tsx';
import { notifyFailure } from '../ui/toasts.tsx';

/** A token or link that the server shows only once. */
export function Secret({ label, secret, children }: { label: string; secret: string; children: string }): VNode {
  const [copied, setCopied] = useState('');
  return (
    <Note tone="success">
      <div class="stack">
        <p>{children}</p>
        <div class="row secret">
          <input
            class="grow"
            type="text"
            readOnly
            aria-label={label}
            value={secret}
            onFocus={({ currentTarget }) => currentTarget.select()}
          />
          <Button
            icon={copied === secret ? 'check' : 'copy'}
            onClick={() => copyText(secret).then(() => setCopied(secret), notifyFailure)}
          >
            {copied === secret ? 'Copied' : 'Copy'}
          </Button>
        </div>
      </div>
    </Note>
  );
}
