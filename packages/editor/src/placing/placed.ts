export type Aim = {};
