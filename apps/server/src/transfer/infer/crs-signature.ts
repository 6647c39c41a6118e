/** A keyword of WKT with what its brackets hold. */
interface Node {
  readonly keyword: string;
  readonly values: string[];
  readonly children: Node[];
}

/** What decides where a CRS puts a point, whichever dialect of WKT describes it. */
interface CrsSignature {
  /** The codes that it claims: its own, then that of its horizontal part. */
  readonly codes: string[];
  readonly name: string;
  /** Of the datum and of the geographic CRS. */
  readonly datumNames: string[];
  readonly method: string;
  readonly semiMajorAxis: number;
  readonly shape: number[];
  /** Those that are not 0 or 1, each once, since dialects differ in which they name. */
  readonly parameters: number[];
  /** Those below 0, as text. */
  readonly negatives: string;
  /** An axis may count west or south, which dialects say in different ways. */
  readonly mayBeTurned: boolean;
}

/** The first of these words that a projection's name has tells its family. */
const METHODS =
  'stereographic transverse gauss conformal azimuthal albers hotine oblique krovak cassini mercator'.split(' ');
const SYNONYMS: Record<string, string> = { gauss: 'transverse', hotine: 'oblique' };

function parse(wkt: string): Node | undefined {
  const stack: Node[] = [{ keyword: '', values: [], children: [] }];
  for (const [token, keyword] of wkt.matchAll(/"[^"]*"|([A-Za-z]\w{0,30})\s*[[(]|[\])]|[^\s,[\]()]+/g)) {
    const top = stack[stack.length - 1];
    if (stack.length > 32) return undefined;
    if (keyword) {
      stack.push({ keyword: keyword.toUpperCase(), values: [], children: [] });
      top.children.push(stack[stack.length - 1]);
    } else if (token !== ']' && token !== ')') top.values.push(token.replaceAll('"', ''));
    else if (stack.length > 1) stack.pop();
  }
  return stack[0].children[0];
}

function all(node: Node, keyword: RegExp): Node[] {
  return [...(keyword.test(node.keyword) ? [node] : []), ...node.children.flatMap((child) => all(child, keyword))];
}

/** "D_ETRS_1989" and "ETRS89" both as "etrs89". */
function plainName(name = ''): string {
  const words = name.toLowerCase().replace(/^(d|gcs)_|datum|ensemble|[ _]v1\b|\(ftus\)/g, '');
  return words.replace(/(?<!\d)19(\d\d)(?!\d)/g, '$1').replace(/[^a-z0-9+]/g, '');
}

function codeOf({ children }: Node): string[] {
  const [authority, number] = children.find(({ keyword }) => /^(AUTHORITY|ID)$/.test(keyword))?.values ?? [];
  return /^\d{1,9}$/.test(number) ? [`${authority}:${number}`] : [];
}

export function crsSignature(wkt: string): CrsSignature | undefined {
  const root = parse(wkt);
  const [crs] = root ? all(root, /^(PROJ|GEOG|GEOD)CR?S$/) : [];
  const [ellipsoid] = crs ? all(crs, /^(SPHEROID|ELLIPSOID)$/) : [];
  if (!root || !ellipsoid) return undefined;
  const first = (keyword: RegExp): string[] => all(crs, keyword)[0]?.values ?? [];
  const method = first(/^(PROJECTION|METHOD)$/)[0]?.toLowerCase() ?? '';
  const unit = all(crs, /^(LENGTH|ANGLE)?UNIT$/).at(-1)?.values[1] ?? 1;
  const signed = all(crs, /^PARAMETER$/).map(({ values }) => Number(values[1]));
  const parameters = signed.map(Math.abs);
  const family = METHODS.find((word) => method.includes(word)) ?? plainName(method);
  const isWebMercator = /auxiliary_sphere|pseudo.mercator|web_mercator/i.test(method + crs.values[0]);
  return {
    codes: [
      ...codeOf(root),
      ...codeOf(crs),
      ...(isWebMercator && !parameters.some((value) => value > 1) ? ['EPSG:3857'] : []),
    ],
    name: plainName(crs.values[0]),
    datumNames: [first(/^(DATUM|ENSEMBLE)$/)[0], first(/^(BASE)?GEO[GD]CR?S$/)[0]]
      .map(plainName)
      .filter((name) => !/^(unknown|$)/.test(name)),
    method: isWebMercator ? 'web' : (SYNONYMS[family] ?? family),
    semiMajorAxis: Number(ellipsoid.values[1]),
    shape: [ellipsoid.values[1], ellipsoid.values[2], unit, first(/^PRIMEM$/)[1] ?? 0].map(Number),
    parameters: parameters.filter((value) => value !== 0 && value !== 1 && value !== 90),
    negatives: String(
      [...new Set(signed.filter((value) => value < 0 && value !== -90).map((value) => value.toFixed(4)))].sort(),
    ),
    mayBeTurned:
      /south.orient|krovak/.test(method) ||
      (!method.includes('polar') && all(crs, /^AXIS$/).some(({ values }) => /^(west|south)$/i.test(values[1]))),
  };
}

function isNear(a: number, b: number): boolean {
  return Math.abs(a - b) <= 2e-8 * Math.max(Math.abs(a), 1);
}

export function isSameCrs(a: CrsSignature, b: CrsSignature): boolean {
  const covers = (some: number[], others: number[]): boolean =>
    others.every((other) => some.some((value) => isNear(value, other)));
  // One ellipsoid serves many datums, and only their names tell them apart.
  const isSameDatum = a.name === b.name || a.datumNames.some((name) => b.datumNames.includes(name));
  const isSameShape = a.method === b.method && a.shape.every((value, at) => isNear(value, b.shape[at]));
  return isSameDatum && isSameShape && covers(a.parameters, b.parameters) && covers(b.parameters, a.parameters);
}
