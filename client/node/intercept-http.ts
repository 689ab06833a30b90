// Catches `http.request`, which axios uses in Node.
import { getRawRequest } from '@mswjs/interceptors'
import { ClientRequestInterceptor } from '@mswjs/interceptors/ClientRequest'
import type { ClientRequest } from 'node:http'
import { syncBuiltinESMExports } from 'node:module'
import { claim } from '../intercept.ts'

/** About the connection, and refused by `fetch`, which carries a request that is passed through. */
const HOP_HEADERS = ['connection', 'keep-alive', 'transfer-encoding', 'expect']

let interceptor: ClientRequestInterceptor | undefined

export function interceptHttp(): void {
  if (interceptor) return
  interceptor = new ClientRequestInterceptor()
  interceptor.on('request', async ({ request, controller }) => {
    const gone = new AbortController()
    ;(getRawRequest(request) as ClientRequest | undefined)?.once('close', () => gone.abort())
    await claim(request.url)?.instance.pending
    const found = claim(request.url)
    if (!found?.instance.isAnswering) return
    for (const name of HOP_HEADERS) request.headers.delete(name)
    await found.instance.fetch(request, found.location, gone.signal).then(
      (response) => controller.respondWith(unencoded(response)),
      (error: Error) => controller.errorWith(error),
    )
  })
  interceptor.apply()
  // Without it, `import { request } from 'node:http'` keeps the original.
  syncBuiltinESMExports()
}

export function releaseHttp(): void {
  interceptor = void interceptor?.dispose()
  syncBuiltinESMExports()
}

/** `fetch` unzips a response from the network, but keeps the headers that describe it zipped. */
function unencoded(response: Response): Response {
  if (!response.headers.has('content-encoding')) return response
  const { status, statusText } = response
  const headers = [...response.headers].filter(([name]) => !/^content-(encoding|length)$/.test(name))
  return new Response(response.body, { status, statusText, headers })
}
