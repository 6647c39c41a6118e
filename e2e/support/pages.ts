import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { expect, inject, onTestFinished } from 'vitest';
import { COOKIE_NAME } from '../../apps/server/src/access/credentials.ts';
import type { Client } from '../../apps/server/src/testing/client.ts';
import { CHROMIUM_FLAGS } from './chromium.ts';
import { launchFirefox } from './firefox.ts';

export type BrowserName = 'Chromium' | 'Firefox';

const browsers: Partial<Record<BrowserName, Promise<Browser>>> = {};

function launchChromium(): Promise<Browser> {
  const { executablePath, env } = inject('chromium') ?? {};
  return chromium.launch({ executablePath, args: CHROMIUM_FLAGS, env: { ...process.env, ...env } });
}

/** One Chromium for each Vitest worker, which ends when its pipe closes. Firefox has no pipe, and ends with the test. */
function sharedBrowser(name: BrowserName): Promise<Browser> {
  if (name === 'Firefox' && !browsers.Firefox) {
    const launched = launchFirefox(inject('firefox'));
    browsers.Firefox = launched;
    onTestFinished(async () => {
      browsers.Firefox = undefined;
      await (await launched).close();
    });
  }
  browsers[name] ??= launchChromium();
  return browsers[name];
}

/** The browser logs every refusal by itself, although the page expects and explains them. */
const LOGGED_REFUSAL = /^Failed to load resource: the server responded with a status of 4\d\d .*\/api\//;

export interface PageOptions extends BrowserContextOptions {
  readonly browser?: BrowserName;
  /** Console errors that the test provokes, such as `/status of 503/`. */
  readonly expectErrors?: readonly RegExp[];
}

/**
 * Opens `path` in a browser profile of its own, signed in as `user` if that has a token. Call it inside a test. When
 * the test ends the page closes, and fails it if it threw, logged an error, opened a dialog or asked another host.
 */
export async function openPage(
  user: Pick<Client, 'url' | 'token'>,
  path: string,
  options: PageOptions = {},
): Promise<Page> {
  const { browser = 'Chromium', expectErrors = [], ...settings } = options;
  const { url, token } = user;
  const context = await (await sharedBrowser(browser)).newContext({
    baseURL: url,
    viewport: { width: 1280, height: 800 },
    ...settings,
  });
  const faults: string[] = [];
  context.setDefaultTimeout(20_000);
  context.on('weberror', (error) => faults.push(`Uncaught: ${error.error().stack}`));
  context.on('console', (message) => {
    if (message.type() === 'error') faults.push(`${message.text()} (${message.location().url})`);
  });
  context.on('request', (request) => {
    if (/^http/.test(request.url()) && !request.url().startsWith(`${url}/`)) faults.push(`Asked for ${request.url()}`);
  });
  context.on('dialog', (dialog) => {
    if (dialog.type() !== 'beforeunload') faults.push(`Opened a native ${dialog.type()}: ${dialog.message()}`);
    dialog.accept().catch(() => {});
  });
  onTestFinished(async ({ task }) => {
    const unexpected = faults.filter(
      (fault) => ![LOGGED_REFUSAL, ...expectErrors].some((pattern) => pattern.test(fault)),
    );
    if (task.result?.state === 'fail' && !page.isClosed()) {
      await page.screenshot({ path: `test-results/${task.name.replace(/\W+/g, '-').slice(0, 80)}-${Date.now()}.png` });
    }
    await context.close();
    expect(unexpected).toEqual([]);
  });
  if (token) await context.addCookies([{ name: COOKIE_NAME, value: token, url, httpOnly: true, sameSite: 'Lax' }]);
  const page = await context.newPage();
  await page.goto(path);
  return page;
}
