/** As `engines` in package.json. Both the server's libraries and the build need `require` to load ES modules. */
export function nodeRefusal(version: string): string | undefined {
  const [major, minor] = version.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return undefined;
  return `Metes needs Node 20.19 or a later 20, or Node 22.12 or later, and this is Node ${version}.`;
}
