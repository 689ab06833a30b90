import type { Location } from '../host/protocol.ts'
import { hasBody } from '../host/wire.ts'
import type { Instance } from './instance.ts'

const MOST_REDIRECTS = 20

/** Answers a request in the page, and follows a route's redirects as the browser does for a worker's. */
export async function fetchFollowing(
  instance: Instance,
  request: Request,
  location: Location,
  signal?: AbortSignal,
): Promise<Response> {
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const spare = hasBody(request.method) ? request.clone() : request
    const response = await instance.fetch(request, location, signal)
    const target = [301, 302, 303, 307, 308].includes(response.status) && response.headers.get('Location')
    if (!target || request.redirect === 'manual')
      return hops > 0 ? Object.defineProperty(response, 'redirected', { value: true }) : response
    if (request.redirect === 'error') break
    const { method, headers } = spare
    const becomesGet =
      response.status === 303 ? method !== 'HEAD' : response.status < 303 && method === 'POST'
    const url = new URL(target, request.url)
    const body = becomesGet || !hasBody(method) ? null : await spare.arrayBuffer()
    // As in a browser, credentials do not follow to another origin.
    if (url.origin !== new URL(request.url).origin) headers.delete('Authorization')
    request = new Request(url, { method: becomesGet ? 'GET' : method, headers, body })
    const next = instance.locate(request.url)
    if (!next) return instance.network(request)
    location = next
  }
  throw new TypeError('Failed to fetch')
}
