import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';

const NAMES = ['firefox-esr', 'firefox'];
const APPLICATIONS = [
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
];

/** From METES_FIREFOX, else from PATH or the usual places. */
export function findFirefox(): string | undefined {
  const { METES_FIREFOX: chosen, PATH = '' } = process.env;
  if (chosen && !existsSync(chosen)) throw new Error(`METES_FIREFOX names ${chosen}, which does not exist.`);
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  return chosen || [...onPath, ...APPLICATIONS].find(existsSync);
}

/** An ordinary Firefox, driven through WebDriver BiDi. */
export async function launchFirefox(executablePath: string | undefined): Promise<Browser> {
  // An older Playwright, as the present one needs a command that Firefox ESR lacks: emulation.setMediaFeaturesOverride.
  const { firefox } = await import('playwright-bidi');
  // No name resolves, so nothing can leave this machine.
  const firefoxUserPrefs = { 'network.dns.disabled': true };
  return (await firefox.launch({ channel: 'moz-firefox', executablePath, firefoxUserPrefs })) as Browser;
}
