export const MAX_SHARED_SELECTION = 1000;
export const MAX_SHARED_SKETCH_CHARACTERS = 50_000;

/** Close codes after which reconnecting cannot help. */
export const CLOSE_SIGNED_OUT = 4401;
export const CLOSE_FORBIDDEN = 4403;
/** The client sent too much too fast, and may come back. */
export const CLOSE_TOO_FAST = 4429;
