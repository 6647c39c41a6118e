import { isUtf8 } from 'node:buffer';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import iconv from 'iconv-lite';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import type { Limits } from '../../base/limits.ts';
import { Problem, problem } from '../../base/problem.ts';
import { damaged } from './input.ts';

const MAX_ENTRIES = 10_000;

function nameOf({ fileNameRaw: bytes }: Entry): string {
  return (isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'cp437')).replaceAll('\\', '/').normalize();
}

async function listEntries(zip: ZipFile, { maxUnzippedBytes }: Limits): Promise<Entry[]> {
  if (zip.entryCount > MAX_ENTRIES) throw problem('too_large.zip_entries', { limit: MAX_ENTRIES });
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) entries.push(entry);
  // The library fails an entry that unpacks to more than it declares.
  if (entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0) > maxUnzippedBytes) {
    throw problem('too_large.zip_bytes', { limit: maxUnzippedBytes });
  }
  return entries;
}

async function extract(zip: ZipFile, entry: Entry, path: string): Promise<void> {
  if (entry.isEncrypted()) throw damaged('The zip has a password. Zip the files again without one.');
  let sum = 0;
  async function* summing(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      // Node has the checksum from 20.15 on.
      sum = zlib.crc32?.(chunk, sum) ?? entry.crc32;
      yield chunk;
    }
  }
  await pipeline(await zip.openReadStreamPromise(entry), summing, createWriteStream(path));
  if (sum !== entry.crc32) throw damaged(`The zip is damaged: the checksum of ${nameOf(entry)} is wrong.`);
}

/** Every file's name, and by name the paths of the wanted ones. Those are numbered plain files, whatever an entry is or is called. */
export async function unzip(
  path: string,
  folder: string,
  wanted: RegExp,
  limits: Limits,
): Promise<{ names: string[]; paths: Map<string, string> }> {
  const names: string[] = [];
  const paths = new Map<string, string>();
  let zip: ZipFile | undefined;
  try {
    zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
    for (const [at, entry] of (await listEntries(zip, limits)).entries()) {
      const name = nameOf(entry);
      if (name === '[Content_Types].xml') throw problem('unknown_format.office');
      if (/(^|\/)(__MACOSX\/|\.[^/]*$)/.test(name)) continue;
      names.push(name);
      if (!wanted.test(name)) continue;
      paths.set(name, join(folder, `entry-${at}`));
      await extract(zip, entry, join(folder, `entry-${at}`));
    }
    return { names, paths };
  } catch (error) {
    if (error instanceof Problem || (error as NodeJS.ErrnoException).syscall) throw error;
    throw damaged(`The zip is damaged or cut short: ${(error as Error).message.replace(/\.$/, '')}.`);
  } finally {
    zip?.close();
  }
}
