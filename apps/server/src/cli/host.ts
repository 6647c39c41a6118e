/** What conda's compilers put into HOST, such as x86_64-conda-linux-gnu or arm64-apple-darwin20.0.0. */
const COMPILER_TARGET = /^(x86_64|i\d86|aarch64|arm\w*|powerpc\w*|ppc\w*|s390x)-\w+-(linux|darwin|mingw)/;

/** The address to listen on. */
export function chooseHost(flag: string | undefined, { METES_HOST, HOST = '' }: NodeJS.ProcessEnv): string {
  return flag || METES_HOST || (COMPILER_TARGET.test(HOST) ? '' : HOST) || '127.0.0.1';
}
