import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { sharedServer } from '../testing/test-server.ts';
import { createPool } from './connection.ts';
import { clientWithReplyLimit, ReplyLimit } from './reply-limit.ts';

test('a statement whose rows outgrow the limit fails, and its connection goes on', async () => {
  const { database } = await sharedServer();
  const pool = createPool({ connectionString: database.url, Client: clientWithReplyLimit(1_000_000) });
  const client = await pool.connect();
  onTestFinished(() => {
    client.release();
    return pool.end();
  });
  const read = (count, bytes) => client.query("select repeat('x', $2) from generate_series(1, $1)", [count, bytes]);
  await expect(read(1, 5_000_000)).rejects.toMatchObject({ code: '54000' });
  await expect(read(5000, 1000)).rejects.toMatchObject({ code: '54000' });
  expect((await read(900, 1000)).rows).toHaveLength(900);
  expect((await read(900, 1000)).rows).toHaveLength(900);
});

test('what passes does not depend on where the chunks end', () => {
  const message = (type, bytes) =>
    Buffer.concat([Buffer.from([type.charCodeAt(0), 0, 0, 0, 4 + bytes]), Buffer.alloc(bytes, 'Z')]);
  const bytesOf = (types) => Buffer.concat([...types].map((type) => message(type, type === 'D' ? 40 : 0)));
  const stream = bytesOf('TDDCZ' + 'TDDDADCZ' + 'TDCZ');
  const passed = (cuts) => {
    const limit = new ReplyLimit(100);
    const ends = [0, ...cuts.sort((a, b) => a - b), stream.length];
    return Buffer.concat(ends.slice(1).flatMap((end, at) => [...limit.pass(stream.subarray(ends[at], end))]));
  };
  const whole = passed([]);
  const before = bytesOf('TDDCZTDDA');
  const after = bytesOf('ZTDCZ');
  expect(whole.subarray(0, before.length)).toEqual(before);
  expect(whole.subarray(before.length, -after.length).toString()).toMatch(/^E.{4}SERROR\0C54000\0M[^\0]+\0\0$/s);
  expect(whole.subarray(-after.length)).toEqual(after);
  fc.assert(
    fc.property(fc.array(fc.nat(stream.length), { maxLength: 80, size: 'max' }), (cuts) => passed(cuts).equals(whole)),
    { seed: 1 },
  );
});
