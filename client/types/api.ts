import type { Exchange } from '../../host/protocol.ts'
import type { LiveOptions, Route } from './options.ts'
import type { DataFile } from './schema.ts'
import type { Db, Key } from './table.ts'

export type RequestEvent = Exchange

export interface ChangeEvent {
  /** A table, or a data file's single resource. */
  table: string
  /** `reset` follows `reset()` and `import()`, and has no keys. */
  action: 'create' | 'update' | 'delete' | 'reset'
  keys: Key[]
}

/** What `initialize` resolves to. Later requests wait for any of these calls, so awaiting is optional. */
export interface Api extends Db {
  /** `page` in Node. */
  readonly mode: 'worker' | 'page'
  /** Everything that was written to the console as a warning. */
  readonly warnings: readonly string[]
  /** A request straight to this API. A path that is not under `baseUrl` is taken as relative to it. */
  fetch(input: string | URL | Request, init?: RequestInit): Promise<Response>
  /** Discards all data and seeds again. */
  reset(options?: { seed?: number | string }): Promise<void>
  export<T = DataFile>(): Promise<T>
  /** Replaces all rows with those of a data file; all or nothing. */
  import(data: object | string): Promise<void>
  /** Adds routes before those that there are. */
  use(...routes: Route[]): Promise<void>
  /** Replaces the given options, and keeps the others. */
  configure(options: LiveOptions): Promise<void>
  /** Returns a function that removes the listener. */
  on(event: 'request', listener: (event: RequestEvent) => void): () => void
  on(event: 'change', listener: (event: ChangeEvent) => void): () => void
  /** Lets requests through to the network until `resume()`. */
  pause(): Promise<void>
  resume(): Promise<void>
  /** Stops answering and unregisters the worker. The data stays. */
  stop(): Promise<void>
}
