// Carries out what the engine decides for a request, and tells the page about it.
import type { Wasm } from '#engine'
import type { Database } from './database.ts'
import { detailsOf } from './error.ts'
import type { Bytes, Call, Config, Exchange, HandlerCall, Network, Page, Reply } from './protocol.ts'
import { sleep } from './wait.ts'
import { toResponse } from './wire.ts'

/** A "timeout" fault ends as a network error before the browser's five-minute limit ends the worker. */
const TIMEOUT_FAULT_MS = 240_000
const LOGGED_BYTES = 65_536

export interface Running {
  database: Database
  rules: Wasm.Rules
  config: Config
  page: Page
  /** Whether reads may trust memory until another engine announces a write. */
  alone: boolean
}

type Head = Pick<Reply, 'status' | 'headers'> & { warnings: string[]; unhandled: boolean }

type Decision = { delay: number } & (
  | { step: 'table' | 'disconnect' | 'timeout' }
  | { step: 'route' | 'fault'; detail: [Head, string] }
  | { step: 'handler'; detail: [number, Pick<HandlerCall, 'params' | 'query' | 'body'>] }
)

interface Outcome {
  response: Response
  source: Exchange['source']
  /** Known without reading the response. */
  body?: Bytes | string
}

export async function serve(
  running: Running,
  call: Call,
  network: Network,
  signal?: AbortSignal,
): Promise<Response> {
  const started = performance.now()
  const { engine } = running.database
  const contentType = call.headers.find(([name]) => name === 'content-type')?.[1] ?? ''
  const inner = engine.guard(
    () => new engine.wasm.Call(call.method, call.base, call.target, contentType, call.body),
  )
  try {
    const outcome = await execute(running, call, inner, network, signal)
    const isWorthTelling =
      !call.direct && call.after === undefined && !(call.passive && outcome.source === 'network')
    if (running.config.observe !== 'nothing' && isWorthTelling) void report(running, call, outcome, started)
    return outcome.response
  } finally {
    if (!engine.crash) inner.free()
  }
}

async function execute(
  running: Running,
  call: Call,
  inner: Wasm.Call,
  network: Network,
  signal?: AbortSignal,
): Promise<Outcome> {
  const decision: Decision = call.direct ? { step: 'table', delay: 0 } : decide(running, call, inner)
  if (decision.delay > 0) await sleep(decision.delay, signal)
  switch (decision.step) {
    case 'table':
      return fromTables(running, call, inner, network)
    case 'handler':
      return fromHandler(running, call, ...decision.detail)
    case 'route':
    case 'fault': {
      const body = call.method === 'HEAD' ? '' : decision.detail[1]
      return {
        response: toResponse(decision.detail[0], new TextEncoder().encode(body)),
        source: decision.step,
        body,
      }
    }
    default:
      if (decision.step === 'timeout') await sleep(TIMEOUT_FAULT_MS, signal)
      return { response: Response.error(), source: 'fault', body: '' }
  }
}

function decide({ database, rules, config, page }: Running, call: Call, inner: Wasm.Call): Decision {
  const { routeIds } = config
  // A route that has been removed since is followed by no other.
  const firstRoute = call.after === undefined ? 0 : routeIds.indexOf(call.after) + 1 || routeIds.length + 1
  const headers = routeIds.length > 0 ? JSON.stringify(Object.fromEntries(call.headers)) : '{}'
  const decision = JSON.parse(
    database.engine.guard(() => rules.decide(inner, headers, firstRoute)),
  ) as Decision
  const counters = rules.counters()
  if (counters.length > 0) page.notify({ type: 'counters', counters: [...counters] })
  return decision
}

async function fromTables(
  running: Running,
  call: Call,
  inner: Wasm.Call,
  network: Network,
): Promise<Outcome> {
  const { database, rules, config, page } = running
  const [json, body] = await database.engine.settle(() => {
    if (!running.alone) database.tables.doubt()
    return database.tables.request(inner, rules, call.direct ?? false)
  })
  const head = JSON.parse(json) as Head
  if (head.unhandled && !call.direct && (config.passthrough || call.passive)) {
    return { response: await network().catch(() => Response.error()), source: 'network' }
  }
  for (const text of head.warnings) page.notify({ type: 'warning', text })
  return { response: toResponse(head, body), source: 'table', body }
}

async function fromHandler(
  { database, config, page }: Running,
  call: Call,
  index: number,
  values: Pick<HandlerCall, 'params' | 'query' | 'body'>,
): Promise<Outcome> {
  const { params, query, body } = values
  try {
    return {
      response: await page.handle({ route: config.routeIds[index] ?? -1, call, params, query, body }),
      source: 'route',
    }
  } catch (thrown) {
    const [head, text] = database.engine.guard(() =>
      database.engine.wasm.internalError(detailsOf(thrown).message ?? ''),
    )
    return { response: toResponse(JSON.parse(head) as Head, text), source: 'route', body: text }
  }
}

async function report(
  { config, page }: Running,
  call: Call,
  { response, source, body }: Outcome,
  started: number,
): Promise<void> {
  const duration = performance.now() - started
  const withBodies = config.observe === 'bodies'
  const text = (part: Bytes | string = '') =>
    typeof part === 'string'
      ? part.slice(0, LOGGED_BYTES)
      : new TextDecoder().decode(part.subarray(0, LOGGED_BYTES))
  const isStream = response.headers.get('content-type')?.includes('event-stream')
  if (withBodies && body === undefined && !isStream)
    body = await response
      .clone()
      .text()
      .catch(() => '')
  const { method, url, target: path } = call
  const [requestBody, responseBody] = withBodies ? [text(call.body), text(body)] : ['', '']
  page.notify({
    type: 'request',
    exchange: { method, url, path, status: response.status, duration, source, requestBody, responseBody },
  })
}
