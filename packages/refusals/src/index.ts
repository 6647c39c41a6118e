export { describeCode, REQUEST_CODES, type RefusalCode, TOOL_CODES } from './codes.ts';
export * from './refusal.ts';
