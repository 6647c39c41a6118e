import { type Signal, signal } from '@preact/signals';

function read<T>(key: string, fallback: T): T {
  try {
    return JSON.parse(localStorage.getItem(key) ?? '') as T;
  } catch {
    return fallback;
  }
}

/** A preference that this browser keeps. Where storage is blocked or full it lasts until the page closes. */
export function remembered<T>(name: string, fallback: T): Signal<T> {
  const key = `metes.${name}`;
  const value = signal(read(key, fallback));
  value.subscribe((now) => {
    try {
      if (now === fallback) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify(now));
    } catch {}
  });
  return value;
}
