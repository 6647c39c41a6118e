import type { Host } from '@metes/editor';

const KEY = 'metes-copy-note';

/** Where the browser keeps nothing, only a paste in the same page knows the CRS of what was copied. */
export const copyNote: Host['copyNote'] = {
  read() {
    try {
      return localStorage.getItem(KEY);
    } catch {
      return null;
    }
  },
  write(note) {
    try {
      localStorage.setItem(KEY, note);
    } catch {
      // Storage is full or switched off.
    }
  },
};
