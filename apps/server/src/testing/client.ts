export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  // biome-ignore lint/suspicious/noExplicitAny: wraps fetch, for tests that assert on whatever came back
  readonly body: any;
}

type HeaderList = Record<string, string>;

/** Makes real HTTP requests as one user. A body that is a string is sent as it is. */
export class Client {
  readonly url: string;
  readonly username: string;
  readonly token: string | undefined;

  constructor(url: string, username = '', token?: string) {
    this.url = url;
    this.username = username;
    this.token = token;
  }

  async send(method: string, path: string, body?: unknown, headers: HeaderList = {}): Promise<Reply> {
    const response = await fetch(this.url + path, {
      method,
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  /** The body of a request that has to succeed. So are `get`, `post`, `put`, `patch` and `delete`. */
  async ok(method: string, path: string, body?: unknown): Promise<Reply['body']> {
    const reply = await this.send(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path} gave ${reply.status}: ${JSON.stringify(reply.body)}`);
    return reply.body;
  }

  readonly get = (path: string): Promise<Reply['body']> => this.ok('GET', path);
  readonly post = (path: string, body: unknown = {}): Promise<Reply['body']> => this.ok('POST', path, body);
  readonly put = (path: string, body: unknown): Promise<Reply['body']> => this.ok('PUT', path, body);
  readonly patch = (path: string, body: unknown): Promise<Reply['body']> => this.ok('PATCH', path, body);
  readonly delete = (path: string): Promise<Reply['body']> => this.ok('DELETE', path);
}

export async function signIn(url: string, username: string, password: string): Promise<Client> {
  const { token } = await new Client(url).post('/api/auth/login', { username, password });
  return new Client(url, username, token);
}
