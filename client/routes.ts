// The parts of routes that cannot leave the page: functions and bytes.
import { problem } from '../host/error.ts'
import type { Call, HandlerCall } from '../host/protocol.ts'
import { toRequest } from '../host/wire.ts'
import { readableBody } from './request.ts'
import type { Db, Handler, HandlerContext, Route } from './types/index.ts'

export interface KnownRoute {
  id: number
  /** What the engine matches on; `handler: true` sends the request back to the page. */
  data: unknown
  handler?: (context: HandlerContext) => Promise<Response>
}

let nextId = 0

const isBytes = (body: unknown): body is BodyInit =>
  ArrayBuffer.isView(body) || /^\[object (Blob|File|ArrayBuffer)]$/.test(Object.prototype.toString.call(body))

/** Whether a value has a part that JSON would drop without a word. */
function holds(value: unknown, isLost: (part: unknown) => boolean, seen = new Set<unknown>()): boolean {
  if (isLost(value)) return true
  if (typeof value !== 'object' || value === null || isBytes(value) || seen.has(value)) return false
  return Object.values(value).some((part) => holds(part, isLost, seen.add(value)))
}

/** What is not a valid route goes to the engine as it is, which says what is wrong with it. */
export function splitRoute(route: Route): KnownRoute {
  const known = (data: unknown, handler?: KnownRoute['handler']) => ({ id: nextId++, data, handler })
  const { path, when, body, handler } = Object(route) as Route
  const refuse = (message: string, fix: string) => problem(`the route ${path}`, message, fix)
  if (typeof when === 'function')
    throw refuse('"when" is a function.', 'Write it as data, or use a handler that returns next().')
  if (holds(when, (value) => typeof value === 'function' || value instanceof RegExp))
    throw refuse(
      '"when" holds a function or a RegExp.',
      'Write a pattern as { like: "^a" }, or use a handler.',
    )
  if (holds(body, (value) => typeof value === 'function'))
    throw refuse('"body" holds a function.', 'Use a handler, or name the function under "generators".')
  if ((path as unknown) instanceof RegExp) return known({ ...route, path: { RegExp: String(path) } })
  const answering = (answer: Handler) =>
    known({ ...route, body: undefined, handler: true }, async (context) => {
      const result = await answer(context)
      const response = toResponse((isBytes(result) && (await readableBody(result))) || result, route)
      return context.request.method === 'HEAD' && response.body ? new Response(null, response) : response
    })
  if (typeof handler === 'function') return answering(handler)
  if (isBytes(body)) return answering(() => body)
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
