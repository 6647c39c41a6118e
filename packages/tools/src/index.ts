import { type Command, panTool } from '@metes/editor';

export const COMMANDS: readonly Command[] = [panTool];
