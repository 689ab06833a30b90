// Between the platform's Request and Response, and their forms that can be posted.
import type { Bytes, Call, Location, Reply } from './protocol.ts'

const NO_BYTES: Bytes = new Uint8Array()

export const isServiceWorker = 'ServiceWorkerGlobalScope' in globalThis

export const hasBody = (method: string): boolean => method !== 'GET' && method !== 'HEAD'

/** Where `url` falls under one of `bases`, which have no slash at their end. */
export function locate(url: string, bases: Iterable<string>): Location | undefined {
  let found: Location | undefined
  for (const base of bases) {
    if (!url.startsWith(base) || base.length < (found?.base.length ?? 0)) continue
    const [target = ''] = url.slice(base.length).split('#', 1)
    if (/^([/?]|$)/.test(target)) found = { base, target }
  }
  return found
}

/** Uses up the request's body. */
export async function toCall(request: Request, location: Location): Promise<Call> {
  const { method, url } = request
  const body = hasBody(method) ? new Uint8Array(await request.arrayBuffer()) : NO_BYTES
  return { ...location, method, url, headers: [...request.headers], body }
}

export const toRequest = ({ url, method, headers, body }: Call): Request =>
  new Request(url, { method, headers, body: hasBody(method) ? body : null })

/** `request` again, after `toCall` has read its body. */
export const refill = (request: Request, { body }: Call): Request =>
  hasBody(request.method) ? new Request(request, { method: request.method, body }) : request

export async function toReply(response: Response): Promise<Reply> {
  const { status, statusText } = response
  return {
    status,
    statusText,
    headers: [...response.headers],
    body: new Uint8Array(await response.arrayBuffer()),
  }
}

const STATUS_TEXTS: Record<number, string> = {
  200: 'OK',
  201: 'Created',
  204: 'No Content',
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  413: 'Content Too Large',
  422: 'Unprocessable Content',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
  507: 'Insufficient Storage',
}

export function toResponse(head: Pick<Reply, 'status' | 'headers'> & Partial<Reply>, body?: Bytes): Response {
  const { status, headers, statusText = STATUS_TEXTS[status] } = head
  if (status === 0) return Response.error()
  const isEmpty = status === 204 || status === 205 || status === 304
  return new Response(isEmpty ? null : toBody(body ?? head.body), { status, statusText, headers })
}

// Chromium hands a worker's bytes to the page through a blob, which takes half a millisecond longer than a stream.
function toBody(bytes: Bytes | undefined): BodyInit | undefined {
  if (!isServiceWorker || !bytes) return bytes
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes)
      controller.close()
    },
  })
}
