import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { AccountMenu } from '../../kit/account-menu.tsx';
import { cancelDialogs, Dialogs } from '../../ui/dialog.tsx';
import { Link, useTitle } from '../../ui/route.tsx';

interface SitePageProps {
  readonly title: string;
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** The frame of every signed-in page that is not a map. */
export function SitePage({ title, actions, children }: SitePageProps): VNode {
  useTitle(title);
  useLayoutEffect(() => cancelDialogs, []);
  return (
    <>
      <header class="site-bar row">
        <Link href="/" class="brand row">
          <img src="/favicon.svg" alt="" width={24} height={24} />
          Metes
        </Link>
        <span class="grow" />
        <AccountMenu />
      </header>
      <main class="site-page stack">
        <div class="row">
          <h1 class="grow">{title}</h1>
          {actions}
        </div>
        {children}
      </main>
      <Dialogs />
    </>
  );
}
