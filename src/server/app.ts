import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { canReadAllRepositories, type Access } from './access';
import type { Token } from './config';
import type { ConfigFile } from './config-file';
import type { Library } from './library';
import { Gate, RateLimit } from './limits';
import { log } from './log';
import type { Metrics } from './metrics';
import { HttpError, refusalFor } from './http-error';
import { ask, ASK, type AssistantFor } from './routes/ask';
import { mcp } from './routes/mcp';
import { openApiOf } from './routes/openapi';
import { ROUTES } from './routes/queries';
import type { Call, Route } from './routes/route';

export interface AppParts {
  file: ConfigFile;
  access: Access;
  library: Library;
  metrics: Metrics;
  /** None where the server has no model. */
  assistantFor?: AssistantFor;
}

type Env = { Variables: { token: Token } };

/** The time limit for a query. Without it, LanceDB would retry an unresponsive store for minutes. */
const ANSWER_WITHIN_MS = 60_000;

async function bodyOf(context: Context): Promise<unknown> {
  const text = await context.req.text();
  try {
    return JSON.parse(text.trim() || '{}');
  } catch {
    throw new HttpError(400, 'The body is not JSON. /v1/openapi.json shows what it must hold.');
  }
}

function withTimeout<Result>(work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const late = () => reject(new HttpError(503, 'The server did not find the answer in time. Try again soon.', 5));
    const timer = setTimeout(late, ANSWER_WITHIN_MS);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** The routes, behind the checks that every request passes in this order: address, token, rate, size, concurrency. */
export function createApp({ file, access, library, metrics, assistantFor }: AppParts): Hono<Env> {
  const app = new Hono<Env>();
  const rate = new RateLimit();
  const { concurrentRequests, waitingRequests } = file.current.limits;
  const queries = new Gate(concurrentRequests, waitingRequests);
  // Answers have their own queue: a model takes many seconds, and searches should not wait for it.
  const answers = new Gate(concurrentRequests, waitingRequests);
  metrics.gauge('waiting_requests', 'Requests that wait for their turn.', () => queries.waiting + answers.waiting);

  const callOf = (context: Context<Env>): Call => ({
    token: context.var.token,
    library,
    signal: context.req.raw.signal,
  });
  const runQueued = <Result>({ signal }: Call, work: () => Promise<Result>) =>
    withTimeout(
      queries.run(() => {
        signal.throwIfAborted();
        return work();
      }),
    );

  app.use(async (context, next) => {
    const start = performance.now();
    await next();
    const ms = performance.now() - start;
    // An unknown path is text that the client chose, so it is kept out of the metrics and the log.
    const route = app.routes.find(({ path, method }) => method !== 'ALL' && path === context.req.path)?.path ?? 'other';
    const { status } = context.res;
    metrics.requests.observe({ route, status }, ms / 1000);
    const token = (context.var.token as Token | undefined)?.name;
    if (token || status >= 400) log('request', { route, status, token, ms: Math.round(ms) });
  });
  app.use((context, next) => {
    access.checkAddress(context.req.raw.headers);
    context.header('Cache-Control', 'no-store');
    return next();
  });

  app.get('/healthz', (context) => context.json({ alive: true }));
  app.get('/readyz', (context) => context.json({ ready: library.isReady }, library.isReady ? 200 : 503));
  const document = openApiOf({ ...ROUTES, ask: ASK });
  app.get('/v1/openapi.json', (context) => context.json(document));

  app.use((context, next) => {
    const token = access.tokenOf(context.req.raw.headers);
    const { requestsPerMinute, bodyBytes } = file.current.limits;
    context.set('token', token);
    rate.spend(token.sha256, requestsPerMinute);
    const onError = () => {
      // The rest of the body is not read, so the connection is of no further use.
      context.header('Connection', 'close');
      throw new HttpError(413, `The body is over the limit of ${bodyBytes} bytes. Send a question, not a file.`);
    };
    return bodyLimit({ maxSize: bodyBytes, onError })(context, next);
  });

  for (const [name, route] of Object.entries<Route>(ROUTES)) {
    app.on(route.request ? 'POST' : 'GET', `/v1/${name}`, async (context) => {
      const [start, call, body] = [performance.now(), callOf(context), await bodyOf(context)];
      const answer = () => route.answer(body, call);
      const reply = await (route.isLight ? answer() : runQueued(call, answer));
      return context.json({ ...reply, ms: Math.round((performance.now() - start) * 10) / 10 });
    });
  }
  app.post('/v1/ask', async (context) => ask(context, await bodyOf(context), callOf(context), answers, assistantFor));
  app.post('/mcp', async (context) => {
    const [call, body] = [callOf(context), await bodyOf(context)];
    return runQueued(call, () => mcp(context.req.raw, body, call));
  });
  app.get('/metrics', async (context) => {
    if (!canReadAllRepositories(context.var.token))
      throw new HttpError(403, 'The metrics need a token for every repository ("*").');
    return context.text(await metrics.registry.metrics(), 200, { 'Content-Type': metrics.registry.contentType });
  });

  app.notFound((context) => {
    const other = app.routes.find(({ path, method }) => method !== 'ALL' && path === context.req.path);
    if (!other) throw new HttpError(404, 'There is no such route. /v1/openapi.json lists them.');
    context.header('Allow', other.method);
    throw new HttpError(405, `Use ${other.method} for this route.`);
  });
  app.onError((error, context) => {
    const { status, message, retryAfterSeconds } = refusalFor(error);
    if (retryAfterSeconds) context.header('Retry-After', String(retryAfterSeconds));
    if (status === 401) context.header('WWW-Authenticate', 'Bearer');
    return context.json({ error: message }, status);
  });
  return app;
}
