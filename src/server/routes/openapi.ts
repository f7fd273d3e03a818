import { z } from 'zod';
import { version } from '../../../package.json';
import { FAILURE } from '../../engine/team/replies';
import type { RouteDescription } from './route';

const FAILURES = {
  400: 'The body is no JSON, or does not fit the schema.',
  401: 'The token is missing or wrong.',
  403: 'The Host or the Origin is not allowed.',
  404: 'The token can read no such repository or file.',
  413: 'The body is too large.',
  429: 'The token has made too many requests. See Retry-After.',
  503: 'The server is busy, has no index yet, or cannot read its store. See Retry-After.',
};

const json = (schema: z.core.$ZodType) => ({
  'application/json': { schema: { ...z.toJSONSchema(schema, { io: 'input' }), $schema: undefined } },
});

function operationOf(operationId: string, { summary, request, reply }: RouteDescription) {
  const content = reply ? json(reply) : { 'text/event-stream': { schema: { type: 'string' } } };
  const failures = Object.keys(FAILURES).map((code) => [code, { $ref: `#/components/responses/${code}` }] as const);
  return {
    operationId,
    summary,
    requestBody: request && { required: true, content: json(request) },
    responses: { 200: { description: 'The answer.', content }, ...Object.fromEntries(failures) },
  };
}

export function openApiOf(routes: Record<string, RouteDescription>) {
  const paths = Object.entries(routes).map(
    ([name, route]) => [`/v1/${name}`, { [route.request ? 'post' : 'get']: operationOf(name, route) }] as const,
  );
  const responses = Object.entries(FAILURES).map(
    ([code, description]) => [code, { description, content: json(FAILURE) }] as const,
  );
  return {
    openapi: '3.1.0',
    info: { title: 'Codecite team server', version },
    security: [{ token: [] }],
    paths: Object.fromEntries(paths),
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      responses: Object.fromEntries(responses),
    },
  };
}
