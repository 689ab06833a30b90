import type { Db } from './table.ts'
import type { Range } from './schema.ts'

export type Method = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS'

export interface HandlerContext {
  request: Request
  /** The path's `:name` parts; each `*` by its number, from 0. */
  params: Record<string, string>
  /** A repeated parameter is an array. */
  query: Record<string, string | string[]>
  /** Parsed JSON, a form's fields, other text as it is, or null. */
  // oxlint-disable-next-line no-explicit-any -- as with Request.json(), only the app knows the shape
  body: any
  db: Db
  /** The answer of the later routes or, after them, the tables. `body` replaces the request's. */
  next(changes?: { body: unknown }): Promise<Response>
  /** The network's answer. */
  passthrough(): Promise<Response>
}

/** Returns a `Response` or a JSON value. Returning nothing answers 204. */
export type Handler = (context: HandlerContext) => unknown

export interface Route {
  /** Default: every method. */
  method?: Method | Lowercase<Method> | (string & {})
  /** Under `baseUrl`, with `:name` and `*`. */
  path: string
  /** A condition on `params`, `query`, `headers` and `body`, written as for `_where`. */
  when?: Record<string, unknown>
  /** Milliseconds. */
  delay?: Range
  status?: number
  headers?: Record<string, string>
  /** A JSON value or text, with `{{…}}` templates; or bytes. */
  body?: unknown
  handler?: Handler
}

export interface Fault {
  method?: Route['method']
  path?: string
  /** Default: 500. */
  status?: number | 'network' | 'timeout'
  /** The share of matching requests that fail, from 0 to 1. Default: all. */
  rate?: number
  /** Stop after this many failures. */
  times?: number
}

export interface GeneratorContext {
  /** The columns of this row that already have a value. */
  // oxlint-disable-next-line no-explicit-any -- the schema decides the shape
  row: Record<string, any>
  index: number
  /** The row before this one. */
  previous: GeneratorContext['row'] | undefined
  /** Seeded numbers from 0 up to 1. */
  random(): number
}

/** The options that `configure` can change. */
export interface LiveOptions {
  /** Default: `envelope` for a schema, `plain` for a data file. */
  responses?: 'envelope' | 'plain'
  /** `passthrough` sends an unknown path under `baseUrl` to the network. */
  unhandled?: 'error' | 'passthrough'
  /** Milliseconds before each answer. */
  delay?: Range
  faults?: readonly Fault[]
  /** They come before the tables, and the first match wins. */
  routes?: readonly Route[]
  /** Such as `{ '/v1/*': '/$1' }`. */
  rewrites?: Record<string, string>
  readOnly?: boolean
  /** One console line per request. Default: true. */
  log?: boolean
  /** The in-page panel. */
  inspector?: boolean
}

export interface Options extends LiveOptions {
  /** The path or URL under which requests are answered. Default: `/api`. */
  baseUrl?: string
  /** Rows for a table that states neither `rows` nor `data`. Default: 10. */
  rows?: number
  seed?: number | string
  /** Where tablemock-sw.js is served. */
  workerUrl?: string
  /** `auto` runs the engine in the page only where no service worker can run. */
  mode?: 'auto' | 'worker' | 'page'
  /** `false` keeps the rows in memory, fresh on every load. */
  persist?: boolean
  /** Discards the stored data and seeds again. */
  reset?: boolean
  /** Also keeps the app's own files, so that it reloads with no network. */
  offline?: boolean
  /** Your own generators, used by name in a column's `generate`. */
  generators?: Record<string, (context: GeneratorContext) => unknown>
  /** Replaces or extends the generators' word lists. */
  words?: Record<string, readonly (string | number)[] | { add: readonly (string | number)[] }>
  /** The name of the stored database. */
  database?: string
  /** A data file's id field. Default: detected. */
  idField?: string
  /** How a data file's foreign keys end. Default: detected. */
  foreignKeySuffix?: string
}
