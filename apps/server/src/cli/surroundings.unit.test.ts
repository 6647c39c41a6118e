import { expect, test } from 'vitest';
import { chooseHost } from './host.ts';
import { nodeRefusal } from './node-version.ts';

test.each(['18.20.8', '20.17.0', '20.18.3', '21.7.3', '22.11.0'])('Node %s is refused in one sentence', (version) => {
  expect(nodeRefusal(version)).toBe(
    `Metes needs Node 20.19 or a later 20, or Node 22.12 or later, and this is Node ${version}.`,
  );
});

test.each(['20.19.0', '20.20.2', '22.12.0', '24.0.0'])('Node %s is taken', (version) => {
  expect(nodeRefusal(version)).toBeUndefined();
});

test.each([
  [{ HOST: 'x86_64-conda-linux-gnu' }, '127.0.0.1'],
  [{ HOST: 'x86_64-conda_cos6-linux-gnu' }, '127.0.0.1'],
  [{ HOST: 'arm64-apple-darwin20.0.0' }, '127.0.0.1'],
  [{ HOST: 'arm-server-1' }, 'arm-server-1'],
  [{ HOST: '0.0.0.0' }, '0.0.0.0'],
  [{ HOST: 'laptop', METES_HOST: '::1' }, '::1'],
])('with %j the server listens on %s', (env, host) => {
  expect(chooseHost(undefined, env)).toBe(host);
});
