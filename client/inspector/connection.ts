import type { Details } from '../../host/error.ts'
import type { Exchange } from '../../host/protocol.ts'
import type { EventMap } from '../events.ts'
import type { Instance } from '../instance.ts'
import type { Api } from '../types/index.ts'
import type { Catalog, Row } from './catalog.ts'
import { parseJson } from './json.ts'

export const LOG_LIMIT = 200
const REDRAW_MS = 60
/** The app's requests wait while the inspector reads, so a stream of writes is followed at this pace. */
const REREAD_MS = 300
const SILENCE_MS = 1000

export interface LogEntry extends Exchange {
  id: number
  time: Date
}

/** What the views know of one API, and their way to its rows. It reads nothing until a view asks. */
export class Connection {
  readonly instance: Instance
  readonly api: Api
  /** Newest first. */
  log: LogEntry[] = []
  /** Requests since the log was cleared, with those that no longer fit in it. */
  requestCount = 0
  /** Goes up when rows or tables may have changed. */
  revision = 0
  progress: EventMap['progress'] | undefined
  /** Why the API is not running. */
  failure: Details | undefined
  #listeners = new Set<() => void>()
  #subscriptions: (() => void)[]
  #nextId = 0
  #redraw = throttle(REDRAW_MS, () => this.#listeners.forEach((listener) => listener()))
  #reread = throttle(REREAD_MS, () => {
    this.revision++
    this.#redraw()
  })

  constructor(instance: Instance, api: Api, missed: Exchange[] = []) {
    this.instance = instance
    this.api = api
    missed.forEach((exchange) => this.#record(exchange))
    this.#subscriptions = [
      api.on('request', (exchange) => this.#record(exchange)),
      api.on('change', this.#reread),
      instance.events.on('settings', () => {
        this.failure = undefined
        this.#redraw()
        this.#reread()
      }),
      instance.events.on('progress', (progress) => this.#followSeed(progress)),
    ]
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  close(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
  }

  watch(opening: Promise<unknown>): void {
    opening.catch((failure: Details) => {
      if (!this.instance.isRunning) this.failure = failure
      this.#redraw()
    })
  }

  clearLog(): void {
    this.log = []
    this.requestCount = 0
    this.#redraw()
  }

  async describe(): Promise<Catalog> {
    return JSON.parse(await this.instance.run('describe')) as Catalog
  }

  /** A request that skips delays, faults and the log. It rejects with the engine's error body. */
  async send(method: string, target: string, json?: string): Promise<Response> {
    const response = await this.instance.direct(method, target, json)
    if (!response.ok) throw (await response.json()) as Details
    return response
  }

  async read<T>(target: string): Promise<T> {
    return parseJson<T>(await (await this.send('GET', target)).text())
  }

  async list(target: string): Promise<{ rows: Row[]; total: number }> {
    const response = await this.send('GET', target)
    return { rows: parseJson(await response.text()), total: Number(response.headers.get('X-Total-Count')) }
  }

  #record(exchange: Exchange): void {
    this.log = [{ ...exchange, id: this.#nextId++, time: new Date() }, ...this.log.slice(0, LOG_LIMIT - 1)]
    this.requestCount++
    this.#redraw()
  }

  #followSeed(progress: EventMap['progress']): void {
    const { pending } = this.instance
    if (!this.progress) void pending?.then(() => this.#showProgress(undefined))
    this.#showProgress(progress)
    // No report marks the end. After it the rows are being stored, or the seed was another tab's and is over.
    const end = () =>
      this.progress === progress && this.#showProgress(pending && { ...progress, done: progress.total })
    setTimeout(end, SILENCE_MS)
  }

  #showProgress(progress: Connection['progress']): void {
    this.progress = progress
    this.#redraw()
  }
}

/** Runs `action` at once, and then at most every `ms` for as long as calls keep coming. */
function throttle(ms: number, action: () => void): () => void {
  let state: 'idle' | 'resting' | 'due' = 'idle'
  const run = () => {
    state = 'resting'
    setTimeout(() => (state === 'due' ? run() : (state = 'idle')), ms)
    action()
  }
  return () => void (state === 'idle' ? run() : (state = 'due'))
}
