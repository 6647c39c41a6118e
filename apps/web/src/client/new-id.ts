/** `crypto.randomUUID` is missing on plain HTTP, where a team's own server may well run. */
export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36).padStart(7, '0')).join('');
}
