import { z } from 'zod';
import type { Token } from '../config';
import type { Library } from '../library';
import { HttpError } from '../http-error';

export interface Call {
  token: Token;
  library: Library;
  signal: AbortSignal;
}

/** What the OpenAPI document says of a route. */
export interface RouteDescription {
  summary: string;
  /** None for a GET. */
  request?: z.ZodType;
  /** None for a stream of events. */
  reply?: z.core.$ZodType;
}

export interface Route extends RouteDescription {
  /** It reads no index, so it need not wait for its turn. */
  isLight?: boolean;
  answer(body: unknown, call: Call): Promise<object>;
}

/** Longer text is cut by the engine anyway. */
const LONGEST_TEXT = 100_000;

export const words = z.string().trim().min(1).max(LONGEST_TEXT);

export const repositories = z
  .array(z.string())
  .min(1)
  .optional()
  .describe('Only these repositories. Default: all that the token can read.');

export function parsed<Body>(schema: z.ZodType<Body>, body: unknown): Body {
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  throw new HttpError(400, `The request needs correcting; see /v1/openapi.json.\n${z.prettifyError(result.error)}`);
}

/** A POST whose body is checked by the schema that also documents it. */
export function post<Shape extends z.ZodRawShape>(
  summary: string,
  fields: Shape,
  reply: z.core.$ZodType,
  answer: (body: z.output<z.ZodObject<Shape>>, call: Call) => Promise<object>,
): Route {
  const request = z.strictObject(fields);
  return { summary, request, reply, answer: (body, call) => answer(parsed(request, body), call) };
}
