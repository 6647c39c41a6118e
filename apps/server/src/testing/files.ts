import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import type { Client, Reply } from './client.ts';

export type Files = Record<string, string | Uint8Array>;
type Query = Record<string, string>;

interface Place {
  readonly path: string;
  readonly owner: Client;
}

export function zipOf(files: Files): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

/** Runs the system's ogr2ogr in a folder with these files, and returns the files that it made. */
export function ogr2ogr(files: Files, ...args: string[]): Record<string, Buffer> {
  const folder = mkdtempSync(join(tmpdir(), 'metes-ogr-'));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    execFileSync('ogr2ogr', args, { cwd: folder, stdio: 'pipe' });
    const made = readdirSync(folder).filter((name) => !Object.hasOwn(files, name));
    return Object.fromEntries(made.map((name) => [name, readFileSync(join(folder, name))]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function postFile({ path, owner }: Place, route: string, query: Query, init: RequestInit): Promise<Response> {
  const headers = { authorization: `Bearer ${owner.token}`, ...init.headers };
  return fetch(`${owner.url}${path}/${route}?${new URLSearchParams(query)}`, { ...init, method: 'POST', headers });
}

export async function sendFile(
  place: Place,
  filename: string,
  body: string | Uint8Array,
  query: Query = {},
  route = 'imports',
): Promise<Reply> {
  const response = await postFile(place, route, { filename, ...query }, { body });
  return { status: response.status, headers: response.headers, body: await response.json() };
}

export interface Contents {
  readonly id: string;
  readonly geometryType: string | null;
  readonly crs: string | null;
  readonly types: Record<string, string>;
  /** The WKT, then the value of each field. */
  readonly rows: unknown[][];
}

export async function contentsOf({ path, owner }: Place, id: string): Promise<Contents> {
  const { geometryType, crs, fields } = await owner.get(`${path}/layers/${id}`);
  const { features } = await owner.get(`${path}/layers/${id}/features?geometry=wkt`);
  const names: string[] = fields.map(({ name }: Query) => name);
  return {
    id,
    geometryType,
    crs,
    types: Object.fromEntries(fields.map(({ name, type }: Query) => [name, type])),
    rows: features.map(({ geometry, properties }: { geometry: string; properties: Query }) => [
      geometry,
      ...names.map((name) => properties[name]),
    ]),
  };
}

/** Has to succeed. Gives the first layer, and the codes of the warnings. */
export async function imported(
  place: Place,
  filename: string,
  bytes: string | Uint8Array,
  query: Query = {},
): Promise<Contents & { warnings: string[] }> {
  const { status, body } = await sendFile(place, filename, bytes, query);
  if (status !== 201) throw new Error(`Importing ${filename} gave ${status}: ${body.detail}`);
  return { ...(await contentsOf(place, body.layers[0].id)), warnings: body.warnings.map(({ code }: Query) => code) };
}

/** Has to succeed. Gives the file, and the codes of the warnings. */
export async function exported(
  { path, owner }: Place,
  layer: string,
  query: Query,
): Promise<{ bytes: Buffer; warnings: string[] }> {
  const address = `${owner.url}${path}/layers/${layer}/export?${new URLSearchParams(query)}`;
  const response = await fetch(address, { headers: { authorization: `Bearer ${owner.token}` } });
  if (!response.ok) throw new Error(`Exporting ${layer} gave ${response.status}: ${await response.text()}`);
  const warnings = JSON.parse(response.headers.get('metes-warnings') ?? '').map(({ code }: Query) => code);
  return { bytes: Buffer.from(await response.arrayBuffer()), warnings };
}
