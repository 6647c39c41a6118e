import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';

/** The headless shell comes first, as it opens a page for a fraction of the work. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const APPLICATIONS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

export const CHROMIUM_FLAGS = [
  '--disable-background-networking',
  // Without a graphics card, drawing canvases directly is far cheaper than emulating one.
  '--disable-gpu',
  // No name resolves, so nothing can leave this machine.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export interface Chromium {
  readonly executablePath: string;
  /** What it needs besides the usual environment. */
  readonly env?: Record<string, string>;
}

/** The npm package holds a Linux build, and the libraries and fonts that a bare machine lacks. */
async function unpackChromium(): Promise<Chromium | undefined> {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const executablePath = await (await import('@sparticuz/chromium')).default.executablePath();
  const archive = readFileSync(new URL('../../node_modules/@sparticuz/chromium/bin/al2023.tar.br', import.meta.url));
  const libraries = fileURLToPath(new URL('../../.cache/chromium', import.meta.url));
  mkdirSync(libraries, { recursive: true });
  spawnSync('tar', ['-x'], { cwd: libraries, input: brotliDecompressSync(archive) });
  const env = { LD_LIBRARY_PATH: join(libraries, 'lib'), FONTCONFIG_PATH: join(executablePath, '../fonts') };
  return spawnSync(executablePath, ['--version'], { env }).status === 0 ? { executablePath, env } : undefined;
}

/** From METES_CHROMIUM, else from PATH or the usual places, else from an npm package. */
export async function findChromium(): Promise<Chromium | undefined> {
  const { METES_CHROMIUM: chosen, PATH = '' } = process.env;
  if (chosen && !existsSync(chosen)) throw new Error(`METES_CHROMIUM names ${chosen}, which does not exist.`);
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const executablePath = chosen || [...onPath, ...APPLICATIONS].find(existsSync);
  return executablePath ? { executablePath } : unpackChromium();
}
