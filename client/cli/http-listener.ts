import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { locate } from '../../host/wire.ts'
import type { Instance } from '../instance.ts'

const LOCAL_HOST = /^((.+\.)?localhost|127(\.\d{1,3}){3}|\[::1])(:\d+)?$/
/** Past the engine's own limit, so that it is the engine that refuses. */
const MOST_BYTES = (64 << 20) + 1

/** Answers HTTP requests from an API. Web pages may call it from this machine, and from `origins`. */
export function httpListener(instance: Instance, origins: string[]): RequestListener {
  return (request, response) => {
    const { origin, host = '' } = request.headers
    const isAllowed =
      origin === undefined ||
      LOCAL_HOST.test(origin.replace(/^\w+:\/\//, '')) ||
      origins.includes(origin) ||
      origins.includes('*')
    // A form on any site can post without asking first, and a hostile name can be pointed at loopback.
    if (!isAllowed) return refuse(response, `The origin ${origin} is not allowed. Pass --cors ${origin}.`)
    if (!LOCAL_HOST.test(host) && !origins.some((one) => one === '*' || one.endsWith(`//${host}`))) {
      return refuse(response, `The host ${host} is not this machine's. Pass --cors http://${host}.`)
    }
    if (origin) allow(origin, response)
    if (request.method === 'OPTIONS' && request.headers['access-control-request-method'])
      return preflight(request, response)
    answer(instance, request, response).catch(() => response.destroy())
  }
}

function refuse(response: ServerResponse, message: string): void {
  const body = { success: false, status: 403, code: 'forbidden_origin', message, errors: [], data: null }
  response.writeHead(403, { 'Content-Type': 'application/json' }).end(JSON.stringify(body))
}

function allow(origin: string, response: ServerResponse): void {
  response.setHeader('Access-Control-Allow-Origin', origin)
  response.setHeader('Access-Control-Allow-Credentials', 'true')
  response.setHeader('Access-Control-Expose-Headers', 'X-Total-Count, Link, Location, Allow')
  response.setHeader('Vary', 'Origin')
}

function preflight({ headers }: IncomingMessage, response: ServerResponse): void {
  response.setHeader('Access-Control-Allow-Methods', 'GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS')
  response.setHeader('Access-Control-Allow-Headers', headers['access-control-request-headers'] ?? '')
  response.writeHead(204).end()
}

async function answer(instance: Instance, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if (size < MOST_BYTES) chunks.push(chunk)
    size += chunk.length
  }
  const root = `http://${request.headers.host}`
  const url = root + request.url
  // An app that was written for json-server has no /api in its paths.
  const location = locate(url, [`${root}/api`]) ?? { base: root, target: request.url ?? '' }
  const headers = Object.entries(request.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ])
  const gone = new AbortController()
  response.on('close', () => gone.abort())
  await instance.pending
  const call = {
    ...location,
    method: request.method ?? 'GET',
    url,
    headers,
    body: new Uint8Array(Buffer.concat(chunks)),
  }
  const answered = await instance.answer(call, undefined, gone.signal)
  response
    .writeHead(answered.status, [...answered.headers].flat())
    .end(Buffer.from(await answered.arrayBuffer()))
}
