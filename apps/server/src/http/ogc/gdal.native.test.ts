import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { hasProgram } from '../../testing/programs.ts';
import { createTestProject } from '../../testing/test-project.ts';

const FIELDS = { 'Größe m²': 'real', count: 'integer', name: 'text', built: 'date', seen: 'datetime', sold: 'boolean' };
const LAST = {
  'Größe m²': 1.5,
  count: 5_000_000_000,
  name: '中山區',
  built: '2020-02-29',
  seen: '2024-01-02T03:04:05Z',
  sold: true,
};

test.runIf(hasProgram('ogr2ogr', 'gdal-bin'))(
  'ogr2ogr reads every page, with fields that only the last one fills',
  async () => {
    const fields = Object.entries(FIELDS).map(([name, type]) => ({ name, type }));
    const { id, server, owner, commit } = await createTestProject([{ id: 'wells', geometryType: 'POINT', fields }]);
    await commit(
      Array.from({ length: 25 }, (_, n) => ({
        op: 'insert',
        layer: 'wells',
        geometry: `POINT (500000 ${5538630.703 + 1000 * n})`,
        properties: n === 24 ? LAST : {},
      })),
    );
    const read = async (...options) => {
      const source = [
        '-f',
        'GeoJSON',
        '-preserve_fid',
        '-oo',
        'PAGE_SIZE=10',
        '/vsistdout/',
        `OAPIF:${server.url}/ogc/${id}`,
        'wells',
      ];
      const env = { ...process.env, GDAL_HTTP_USERPWD: `${owner.username}:${owner.token}`, no_proxy: '127.0.0.1' };
      const { stdout, stderr } = await promisify(execFile)('ogr2ogr', [...options, ...source], { env });
      expect(stderr).toBe('');
      return JSON.parse(stdout).features;
    };
    const features = await read('-t_srs', 'EPSG:25832');
    expect(features.map((feature) => feature.id)).toEqual(Array.from({ length: 25 }, (_, n) => n + 1));
    expect(features[24].properties).toEqual(LAST);
    expect(features[24].geometry.coordinates).toEqual([expect.closeTo(500000, 3), expect.closeTo(5562630.703, 3)]);
    expect(
      (await read('-spat', '8.9', '50.005', '9.1', '50.012', '-spat_srs', 'EPSG:4326')).map((feature) => feature.id),
    ).toEqual([2]);
  },
);
