export type * from './geometry.ts';
export * from './refusal.ts';
