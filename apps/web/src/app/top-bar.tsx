import type { VNode } from 'preact';
import { PALETTE_COMMAND } from '../features/shell/palette.tsx';
import { AccountMenu } from '../kit/account-menu.tsx';
import { CommandItem } from '../kit/command-controls.tsx';
import { keyLabel } from '../kit/keyboard.ts';
import { Filled } from '../kit/slots.tsx';
import { Icon } from '../ui/icon.tsx';
import { Link, useTitle } from '../ui/route.tsx';
import { useWorkspace } from '../workspace/workspace.ts';

export function TopBar(): VNode {
  const { info, editor } = useWorkspace();
  useTitle(info.value.name);
  return (
    <header class="top-bar row">
      <div class="top-title row">
        <Link href="/" class="icon-button" aria-label="All projects" data-tip="All projects">
          <img src="/favicon.svg" alt="" width={24} height={24} />
        </Link>
        <h1 class="clip">{info.value.name}</h1>
      </div>
      <div class="toolbar row grow" role="toolbar" aria-label="Tools">
        <Filled slot="toolbar" />
      </div>
      <button type="button" class="search-button row" onClick={() => editor.commands.run(PALETTE_COMMAND)}>
        <Icon name="search" size={15} />
        <span class="unseen">Find a command</span>
        <span aria-hidden="true">
          <kbd>{keyLabel('Ctrl+K')}</kbd>
        </span>
      </button>
      <Filled slot="topRight" />
      <AccountMenu>
        <Filled slot="accountMenu" />
        <CommandItem command="shortcuts" />
        <CommandItem command="copy-link" />
      </AccountMenu>
    </header>
  );
}
