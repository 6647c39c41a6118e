/** Proxies often refuse a reply with more than 4 kB of headers. */
const MAX_HEADER_LENGTH = 2500;

/** JSON in plain ASCII, with as many of the warnings as fit. */
export function warningsHeader(warnings: readonly { code: string; detail: string }[]): string {
  const escaped = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const listed = warnings.map(({ code, detail }) =>
    JSON.stringify({ code, detail: detail.slice(0, 350) }).replace(/[^ -~]/g, escaped),
  );
  while (listed.join().length > MAX_HEADER_LENGTH) listed.pop();
  const more = warnings.length - listed.length;
  if (more > 0) listed.push(JSON.stringify({ code: 'more', detail: `There are ${more} more warnings.` }));
  return `[${listed}]`;
}
