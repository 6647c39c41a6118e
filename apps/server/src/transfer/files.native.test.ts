import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { imported, sendFile, zipOf } from '../testing/files.ts';
import { createTestProject } from '../testing/test-project.ts';

const project = await createTestProject([]);
const HEADER = 'name,lon,lat,built,price,code,ok';
const CLEAN = `${HEADER}\nBâtiment,8.5,50.25,2024-03-25,1234.5,007,true\n"Müller, Café",9.125,51.5,2023-12-01,17.25,012,false\n`;
const GERMAN =
  'name;lon;lat;built;price;code;ok\r\nBâtiment;8,5;50,25;25.03.2024;1.234,5;007;WAHR\r\nMüller, Café;9,125;51,5;1.12.2023;17,25;012;FALSCH\r\n;;;;;;\r\n';

test.each(
  Object.entries({
    clean: CLEAN,
    'a byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16': iconv.encode(CLEAN.replaceAll(/,(?! )/g, '\t'), 'utf-16le', { addBOM: true }),
    'a code page, semicolons and decimal commas': iconv.encode(GERMAN, 'cp1252'),
    'a line for Excel': `sep=;\n${GERMAN}`,
    'a title, units and totals': `Wells, 2024\n\n${CLEAN.replace('\n', '\n,°,°,,€,,\n')}Total,,,,1251.75,,`,
    'old line ends and empty rows': CLEAN.replaceAll('\n', '\r  \r'),
    'capitals and spaces': CLEAN.replace(HEADER, 'NAME , Longitude (°), LAT, built, price, code, ok,'),
    'quotes around everything': CLEAN.replace(/"[^"]*"|[^,\n]+/g, (value) => `"${value.replaceAll('"', '')}"`),
    'the month first': CLEAN.replace('2024-03-25', '3/25/2024').replace('2023-12-01', '12/1/2023'),
    'named months and thousands': CLEAN.replace('2024-03-25', '25 Mar 2024').replace('1234.5', '"1,234.5"'),
  }),
)('a CSV with %s gives the same features', async (_, bytes) => {
  const { crs, types, rows } = await imported(project, 'WELLS.CSV', bytes);
  expect([crs, ...Object.values(types)]).toEqual([
    'EPSG:4326',
    'text',
    'real',
    'real',
    'date',
    'real',
    'text',
    'boolean',
  ]);
  expect(rows).toEqual([
    ['POINT (8.5 50.25)', 'Bâtiment', 8.5, 50.25, '2024-03-25', 1234.5, '007', true],
    ['POINT (9.125 51.5)', 'Müller, Café', 9.125, 51.5, '2023-12-01', 17.25, '012', false],
  ]);
});

test.each([
  ['cp1252', 'Straße São João'],
  ['cp1252', 'äöüß ÄÖÜ'],
  ['cp1250', 'Łódź Śląsk'],
  ['cp1251', 'Москва Тверская улица'],
  ['big5', '台北市中山區民生東路一段的人有大不是'],
  ['gbk', '北京市朝阳区建国门外大街的一个地方'],
  ['shift_jis', '東京都のさくら通り'],
  ['cp850', 'Müller Köln'],
])('%s is detected, and the guess is reported', async (encoding, name) => {
  const layer = await imported(project, 'a.csv', iconv.encode(`name,lon,lat\n${name},1,2\n`, encoding));
  expect([layer.rows[0][1], ...layer.warnings]).toEqual([name, 'encoding_guessed']);
});

test.each([
  ['name,lon,lat\nShell,8.5,50\nTotal,9.25,51\n', ['Shell', 'Total']],
  ['name,lon,lat\nShell,8.5,50\nEsso,9.25,51\nTotal,17.75,101\n', ['Shell', 'Esso']],
  ['name,lon,lat\nUnplaced,n/a,n/a\nShell,8.5,50\n', ['Unplaced', 'Shell']],
  ['name,lon,lat\n,degrees east,degrees north\nShell,8.5,50\n', ['Shell']],
  ['WKT,name,area\n,,[m²]\nPOINT (1 2),Shell,5\nTotal,,5\n', ['Shell']],
  ['WKT,name,area\n,Unplaced,\nPOINT (1 2),Total,5\n', ['Unplaced', 'Total']],
])('rows of units and totals are told from features in %j', async (csv, names) => {
  const { rows } = await imported(project, 'a.csv', csv, { crs: 'EPSG:4326' });
  expect(rows.map(([, name]) => name)).toEqual(names);
});

test('what could be read two ways stays text until an option settles it', async () => {
  const csv = 'lon,lat,day,sum\n1,2,01/02/2024,"1,234"\n';
  expect(await imported(project, 'a.csv', csv)).toMatchObject({
    rows: [['POINT (1 2)', 1, 2, '01/02/2024', '1,234']],
    warnings: ['ambiguous_date', 'ambiguous_number'],
  });
  expect((await imported(project, 'a.csv', csv, { dateOrder: 'dmy', decimal: 'comma' })).rows[0].slice(3)).toEqual([
    '2024-02-01',
    1.234,
  ]);
  expect((await imported(project, 'a.csv', csv, { dateOrder: 'mdy', decimal: 'point' })).rows[0].slice(3)).toEqual([
    '2024-01-02',
    1234,
  ]);
});

test('coordinates that could be read two ways are previewed, and imported only with their decimal mark', async () => {
  const csv = 'x,y\n"530,125","180,250"\n';
  const { body } = await sendFile(project, 'a.csv', csv, {}, 'imports/preview');
  expect(body.layers[0].warnings.map(({ detail }) => detail)).toContainEqual(expect.stringMatching(/the coordinate/));
  const refused = await sendFile(project, 'a.csv', csv, { crs: 'EPSG:27700' });
  expect([refused.status, refused.body.code]).toEqual([422, 'decimal_required']);
  const { rows } = await imported(project, 'a.csv', csv, { crs: 'EPSG:27700', decimal: 'point' });
  expect(rows).toEqual([['POINT (530125 180250)', 530125, 180250]]);
});

test('an upright face is stored, and listed as invalid', async () => {
  const face = dxf('', '0 3DFACE 10 0 20 0 30 0 11 10 21 0 31 0 12 0 22 0 32 5 13 0 23 0 33 5');
  const { rows, warnings } = await imported(project, 'a.dxf', face, { crs: 'EPSG:25832' });
  expect(rows[0][0]).toBe('POLYGON Z ((0 0 0, 10 0 0, 0 0 5, 0 0 0))');
  expect(warnings).toContain('invalid_geometry');
});

test('dates without a century stay text, with a warning', async () => {
  expect(await imported(project, 'a.csv', 'lon,lat,a,b\n1,2,3/25/24,25-Mar-24\n')).toMatchObject({
    rows: [['POINT (1 2)', 1, 2, '3/25/24', '25-Mar-24']],
    warnings: ['ambiguous_date', 'ambiguous_date'],
  });
});

test.each([
  ['X,Y,WKT\n1,2,none yet\n', 'POINT (1 2)'],
  ['shape\n"TIN (((0 0,0 1,1 1,0 0)))"\n', 'MULTIPOLYGON (((0 0, 0 1, 1 1, 0 0)))'],
])('the geometry of %j is found', async (csv, wkt) => {
  expect((await imported(project, 'a.csv', csv, { crs: 'EPSG:2056' })).rows[0][0]).toBe(wkt);
});

test('a dBASE date may be early, or missing in the ways that writers have', async () => {
  const dates = [' 9000101', '00000000', '********', '  /  /  '];
  const header = Buffer.alloc(65);
  header.set([3, 0, 0, 0, dates.length, 0, 0, 0, header.length, 0, 9]);
  header.write('day\0\0\0\0\0\0\0\0D\0\0\0\0\x08', 32);
  header[64] = 0x0d;
  const { rows } = await imported(project, 'a.dbf', Buffer.concat([header, Buffer.from(` ${dates.join(' ')}`)]));
  expect(rows.map(([, day]) => day)).toEqual(['0900-01-01', null, null, null]);
});

test('coordinates may be degrees and minutes, missing, EWKT, or in columns that are named', async () => {
  const angles = await imported(project, 'a.csv', `lat;lon\n50°30'N;8° 15' 0" W\nn/a;\n`);
  expect(angles.rows.map(([wkt]) => wkt)).toEqual(['POINT (-8.25 50.5)', null]);
  expect(await imported(project, 'a.csv', 'outline\nSRID=2056;POINT (1 2)\n')).toMatchObject({
    crs: 'EPSG:2056',
    rows: [['POINT (1 2)']],
  });
  expect((await imported(project, 'a.csv', 'a,b\n1,2\n', { x: 'b', y: 'a', crs: 'EPSG:2056' })).rows).toEqual([
    ['POINT (2 1)', 1, 2],
  ]);
});

test('GeoJSON keeps every digit, rising ids, and members in any order', async () => {
  const json = `{"features": [
    {"geometry": null, "properties": {"n": 9007199254740993, "d": 0.12345678901234567890123, "r": 5.0, "j": {"a": [1]}}, "id": 4},
    {"type": "Feature", "id": 9, "properties": {"late": "25.03.2024"}, "geometry": {"type": "Point", "coordinates": ["500000", 2]}},
  ], "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}}`;
  const layer = await imported(project, 'a.json', iconv.encode(json, 'utf-16be'));
  expect(layer).toMatchObject({
    crs: 'EPSG:25832',
    types: { n: 'integer', d: 'real', r: 'real', j: 'json', late: 'date' },
  });
  expect(layer.rows[0]).toEqual([null, '9007199254740993', '0.12345678901234567890123', 5, { a: [1] }, null]);
  expect((await project.commit([{ op: 'insert', layer: layer.id }])).results[0].id).toBe(10);
});

test('a KML keeps its folders, and its links are not followed', async () => {
  const mark = (name) =>
    `<Folder><name>${name}</name><Placemark><name>P</name><Point><coordinates> 8, 50 </coordinates></Point></Placemark></Folder>`;
  const link = `<NetworkLink><Link><href>${project.owner.url}/api/health</href></Link></NetworkLink>`;
  expect(
    await imported(project, 'a.kml', `<kml><Document>${mark('A')}${link}${mark('B')}</Document></kml>`),
  ).toMatchObject({
    rows: [
      ['POINT (8 50)', 'P', 'A'],
      ['POINT (8 50)', 'P', 'B'],
    ],
    warnings: ['link_skipped'],
  });
});

const dxf = (blocks, entities) =>
  `0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`.split(/ +/).join('\r\n');

test('a DXF keeps arcs, mirrors and blocks', async () => {
  const drawing = dxf(
    '0 BLOCK 2 tick 10 1 20 1 0 LINE 10 1 20 1 11 2 21 1 0 ENDBLK',
    `0 LWPOLYLINE 8 Kerb 70 1 10 0 20 0 42 1 10 10 20 0 0 CIRCLE 10 5 20 0 40 1 230 -1 0 INSERT 2 tick 10 20 20 30 41 3 42 3
     0 SPLINE 71 1 40 0 40 0 40 1 40 1 10 0 20 0 10 8 20 0 0 MTEXT 10 1 20 2 1 {\\fArial;Caf\\U+00E9} 0 XLINE`.replace(
      '\n',
      '',
    ),
  );
  const { rows, warnings } = await imported(project, 'a.dxf', drawing, { crs: 'EPSG:25832' });
  expect(rows.map(([wkt]) => wkt)).toEqual([
    'COMPOUNDCURVE (CIRCULARSTRING (0 0, 5 -5, 10 0), (10 0, 0 0))',
    'CIRCULARSTRING (-6 0, -5 1, -4 0, -5 -1, -6 0)',
    'LINESTRING (20 30, 23 30)',
    'LINESTRING (0 0, 1 0, 2 0, 3 0, 4 0, 5 0, 6 0, 7 0, 8 0)',
    'POINT (1 2)',
  ]);
  expect([rows[0][1], rows[4].at(-1), ...warnings]).toEqual(['Kerb', 'Café', 'entity_skipped']);
});

const zip = await zipOf({ 'a.csv': CLEAN });
const sizeAt = zip.indexOf('PK\x01\x02') + 24;
const withSize = (size) =>
  Buffer.concat([zip.subarray(0, sizeAt), Buffer.from(Uint32Array.of(size).buffer), zip.subarray(sizeAt + 4)]);

test.each(
  [
    ['a.csv', '', 400, /is empty/],
    ['a.csv', 'x,y\n1,2\n', 422, /does not say which CRS/],
    ['a.csv', 'lon,lat\n500000,5500000\n', 422, /out of their range/],
    ['a.csv', 'lon,lat\n1,2\nabout 3,4\n', 400, /Row 3: "about 3" in "lon"/],
    ['a.csv', 'lon,lat\n1,2\n3,4,5\n', 400, /Row 3 has 3 values/],
    ['a.csv', 'lon,lat,name\n1,2,"open\n3,4,b\n', 400, /Row 2 has a quote/],
    ['a.csv', '8.5,50.25\n9.5,51.5\n', 400, /where the column names should be/],
    ['a.csv', 'wkt\n"POLYGON ((0 0, 1 0, 1 1, 0 1))"', 400, /Row 2: A ring is not closed/],
    [
      'a.csv',
      '<OGRVRTDataSource><OGRVRTLayer><SrcDataSource>b.csv</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>',
      400,
      /<OGRVRTDataSource>/,
    ],
    [
      'a.kml',
      '<!DOCTYPE kml [<!ENTITY e SYSTEM "b.txt">]><kml><Placemark><name>&e;</name></Placemark></kml>',
      400,
      /undefined entity/,
    ],
    ['a.kml', `<kml>${'<Folder>'.repeat(70)}`, 400, /deeper than 64/],
    ['a.geojson', `{"properties": {"a": ${'['.repeat(70)}`, 400, /deeper than 64/],
    ['a.geojson', '{"type": "Topology"}', 400, /not GeoJSON/],
    ['a.geojson', '{"features": []}', 422, /no features/],
    [
      'a.geojson',
      `{"type": "LineString", "coordinates": [${'[0,0],'.repeat(1_000_000)}[1,1]]}`,
      413,
      /1000000 vertices/,
    ],
    ['a.dxf', dxf('0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK', '0 INSERT 2 a'), 400, /deeper than 64/],
    ['a.gpkg', 'plain text', 400, /not what its name/],
    ['a.zip', zip.subarray(0, -30), 400, /zip is damaged/],
    ['a.zip', withSize(10), 400, /zip is damaged/],
  ].map(([name, bytes, status, cause]) => [name, cause, status, bytes]),
)('%s is refused with %s', async (name, cause, status, bytes) => {
  const reply = await sendFile(project, name, bytes, { layer: 'refused' });
  expect([reply.status, reply.body.detail]).toEqual([status, expect.stringMatching(cause)]);
});
