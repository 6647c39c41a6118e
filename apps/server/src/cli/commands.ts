import { version } from '../../../../package.json';
import { Problem } from '../base/problem.ts';
import { StartupError } from '../base/startup-error.ts';
import { backup, restore } from './backup.ts';
import type { Command } from './command.ts';
import { exportCommand } from './export.ts';
import { importCommand } from './import.ts';
import { serve } from './serve.ts';
import { user } from './user.ts';

const COMMANDS = new Map<string, Command>([
  ['serve', serve],
  ['user', user],
  ['import', importCommand],
  ['export', exportCommand],
  ['backup', backup],
  ['restore', restore],
]);

function usage(): string {
  const rows = [...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`);
  return `Metes lets a team edit shared PostGIS layers together, in the browser. Start with "metes serve".\n\nUsage: metes COMMAND [options]\n\n${rows.join('\n')}\n\n"metes COMMAND --help" lists its options, and "metes --version" prints the version.`;
}

async function main([name = '--help', ...args]: string[]): Promise<void> {
  if (name === '--version') return console.log(version);
  if (['--help', '-h', 'help'].includes(name)) return console.log(COMMANDS.get(args[0])?.help ?? usage());
  const command = COMMANDS.get(name);
  if (!command) throw new StartupError(`There is no command "${name}".\n\n${usage()}`);
  if (args.includes('--help') || args.includes('-h')) return console.log(command.help);
  // Package managers pass on the "--" that people put before a script's options.
  await command.run(args[0] === '--' ? args.slice(1) : args);
}

main(process.argv.slice(2)).catch((error: NodeJS.ErrnoException) => {
  const isPlain = error instanceof StartupError || error instanceof Problem || error.code?.startsWith('ERR_PARSE_ARGS');
  console.error(isPlain ? error.message : error);
  process.exit(1);
});
