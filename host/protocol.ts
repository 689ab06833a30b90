// What passes between a page and its engine, which may be in the service worker. All of it can be cloned.

declare const TABLEMOCK_VERSION: string
export const VERSION: string = TABLEMOCK_VERSION

export type Bytes = Uint8Array<ArrayBuffer>

/** The options that can change while the API runs. */
export interface Config {
  /** All of the options as JSON, with markers in place of functions. */
  options: string
  /** Names each route, since `use` shifts their positions. */
  routeIds: number[]
  passthrough: boolean
  paused: boolean
  /** How much the page wants to hear of each request. */
  observe: 'nothing' | 'summary' | 'bodies'
  /** Where the faults' counters start; left out, they go on. */
  counters?: number[]
}

/** Everything needed to open an API, and to open it again after the browser has stopped the worker. */
export interface Spec {
  source: Bytes
  /** Added to the database's name; undefined keeps the rows in memory. */
  suffix: string | undefined
  config: Config
}

export type Opening = 'open' | 'afresh' | 'resume'

export interface Report {
  /** What a migration changed; null if there was none. */
  migrated: string[] | null
  warnings: string[]
}

export interface Opened extends Report {
  storage: string | null
  fingerprint: string
}

export type Command = 'reset' | 'import' | 'export' | 'describe' | 'resume'

/** Where a URL falls under a base URL. */
export interface Location {
  base: string
  target: string
}

export interface Call extends Location {
  method: string
  url: string
  headers: [string, string][]
  body: Bytes
  /** The handle's own request: no routes, faults, delay, envelope or log. */
  direct?: boolean
  /** An image or a navigation, which goes to the network unless something here knows its path. */
  passive?: boolean
  /** From a handler's `next()`: the id of its route. */
  after?: number
}

/** A response that can be posted. Status 0 is a network error. */
export interface Reply {
  status: number
  statusText: string
  headers: [string, string][]
  body: Bytes
}

export interface HandlerCall {
  route: number
  call: Call
  params: Record<string, string>
  query: Record<string, string | string[]>
  body: unknown
}

export interface Exchange {
  method: string
  url: string
  /** The path under the base URL, with the query string. */
  path: string
  /** 0 where the request failed as a network error. */
  status: number
  /** Milliseconds, with any delay. */
  duration: number
  source: 'table' | 'route' | 'fault' | 'network'
  /** Text, cut at 64 KB. */
  requestBody: string
  responseBody: string
}

export type Notice =
  | { type: 'request'; exchange: Exchange }
  | { type: 'warning'; text: string }
  | { type: 'counters'; counters: number[] }
  | { type: 'progress'; done: number; total: number }
  | ({ type: 'change' } & Change)

/** Also what a database's BroadcastChannel carries. */
export interface Change {
  fingerprint: string
  /** A JSON array. */
  events: string
}

export const channelName = (storage: string): string => `tablemock ${storage}`

/** What an engine needs from the page that opened it. */
export interface Page {
  notify(notice: Notice): void
  /** Rejects with what the handler threw. */
  handle(call: HandlerCall): Promise<Response>
  /** Only where the engine runs in the page itself. */
  generate?(name: string, call: string, random: () => number): string
}

export type Network = () => Promise<Response>

/** An engine, as a page sees it. */
export interface Backend {
  open(spec: Spec, opening: Opening): Promise<Opened>
  configure(config: Config): Promise<void>
  /** Resolves to JSON. */
  run(command: Command, data?: Bytes, seed?: string): Promise<string>
  answer(call: Call, network: Network, signal?: AbortSignal): Promise<Response>
  close(): Promise<void>
}

/** What the worker file offers when a page loads it as a script. */
export interface PageEngine {
  version: string
  createBackend(page: Page): Backend
}

export const PAGE_ENGINE = Symbol.for('tablemock.engine')
/** Where tablemock-inspector.js offers itself. */
export const INSPECTOR = Symbol.for('tablemock.inspector')
