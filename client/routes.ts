// The parts of routes that cannot leave the page: functions and bytes.
import { problem } from '../host/error.ts'
import type { Call, HandlerCall } from '../host/protocol.ts'
import { toRequest } from '../host/wire.ts'
import type { Db, HandlerContext, Route } from './types/index.ts'

export interface KnownRoute {
  id: number
  /** What the engine matches on; `handler: true` sends the request back to the page. */
  data: unknown
  handler?: (context: HandlerContext) => Promise<Response>
}

let nextId = 0

const isBytes = (body: unknown): body is BodyInit =>
  ArrayBuffer.isView(body) || /^\[object (Blob|File|ArrayBuffer)]$/.test(Object.prototype.toString.call(body))

/** What is not a valid route goes to the engine as it is, which says what is wrong with it. */
export function splitRoute(route: Route): KnownRoute {
  const known = (data: unknown, handler?: KnownRoute['handler']) => ({ id: nextId++, data, handler })
  const { when, body, handler } = Object(route) as Route
  if (typeof when === 'function') {
    throw problem(
      `the route ${route.path}`,
      '"when" is a function.',
      'Write it as data, or use a handler that returns next().',
    )
  }
  if (typeof handler === 'function') {
    return known({ ...route, handler: true }, async (context) => toResponse(await handler(context), route))
  }
  if (isBytes(body))
    return known({ ...route, body: undefined, handler: true }, async () => toResponse(body, route))
  return known(handler === undefined ? route : { ...route, handler: String(handler) })
}

function toResponse(result: unknown, { status, headers }: Pick<Route, 'status' | 'headers'>): Response {
  if (result instanceof Response) return result
  if (result === undefined) return new Response(null, { status: status ?? 204, headers })
  return isBytes(result)
    ? new Response(result, { status, headers })
    : Response.json(result, { status, headers })
}

export interface Surroundings {
  db: Db
  answer(call: Call): Promise<Response>
  network(call: Call): Promise<Response>
}

export function handlerContext(
  { route, call, params, query, body }: HandlerCall,
  around: Surroundings,
): HandlerContext {
  const withBody = (json: unknown): Partial<Call> => ({
    body: new TextEncoder().encode(JSON.stringify(json)),
    headers: [
      ...call.headers.filter(([name]) => name !== 'content-type'),
      ['content-type', 'application/json'],
    ],
  })
  // A copy, because the headers of a network response cannot be changed.
  const editable = (response: Response) =>
    response.status === 0 ? response : new Response(response.body, response)
  return {
    request: toRequest(call),
    params,
    query,
    body,
    db: around.db,
    next: (changes) => around.answer({ ...call, ...(changes && withBody(changes.body)), after: route }),
    passthrough: () => around.network(call).then(editable),
  }
}
