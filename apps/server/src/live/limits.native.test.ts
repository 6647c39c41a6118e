import { draftId } from '@metes/model';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { TestSocket } from '../testing/socket.ts';
import { Teammate } from '../testing/teammate.ts';
import { createTestProject } from '../testing/test-project.ts';
import { startTestServer, type TestServer } from '../testing/test-server.ts';

const limits = {
  maxMessageBytes: 500_000,
  maxMessagesPerSecond: 20,
  maxBacklogBytes: 100_000,
  maxSessionBytes: 14_000_000,
};
const NOTES = { id: 'notes', geometryType: null, fields: [{ name: 'text', type: 'text' }] };
let server: TestServer;

beforeAll(async () => {
  server = await startTestServer({ limits });
});
afterAll(() => server.close());

const note = (index, size) => ({
  op: 'insert',
  layer: 'notes',
  id: draftId(`${index}`),
  geometry: null,
  properties: { text: 'x'.repeat(size) },
});

async function writer() {
  const project = await createTestProject([NOTES], server);
  const teammate = await Teammate.join(project.owner, project.path);
  onTestFinished(() => teammate.disconnect());
  return { ...project, teammate };
}

it('closes a socket over a message that is too long, or over too many', async () => {
  const { owner, path } = await createTestProject([], server);
  const long = await TestSocket.open(owner, path);
  const fast = await TestSocket.open(owner, path);
  long.raw.send('x'.repeat(limits.maxMessageBytes + 1));
  for (let count = 0; count < 2000; count++) fast.send({ type: 'ping' });
  expect([await long.closed, await fast.closed]).toEqual([1009, 4429]);
});

it('takes a long offline backlog in the end, although it is over the rate', async () => {
  const { owner, path, teammate } = await writer();
  teammate.disconnect();
  for (let index = 0; index < 450; index++) teammate.edit('Add', note(index, 1));
  await teammate.settle();
  expect((await owner.get(`${path}/sessions`)).sessions).toMatchObject([{ edits: 450 }]);
});

it('drops a socket that does not read, lets it catch up, and stops a session from growing for ever', async () => {
  const { owner, path, teammate } = await writer();
  const slow = await TestSocket.open(owner, path);
  slow.raw.pause();
  for (let index = 0; teammate.replica.refused.length === 0; index++) {
    teammate.edit('Add', note(index, 350_000));
    await teammate.settle();
  }
  expect(teammate.replica.refused[0].refusal).toMatch(/full/);
  slow.raw.resume();
  expect(await slow.closed).toBe(1006);
  const back = await Teammate.join(owner, path);
  back.disconnect();
  expect(back.session.edits()).toHaveLength(39);
});
