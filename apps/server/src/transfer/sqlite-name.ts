export function sqliteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
