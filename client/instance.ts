import { TableMockError } from '../host/error.ts'
import type {
  Backend,
  Bytes,
  Call,
  Command,
  Config,
  HandlerCall,
  Location,
  Network,
  Notice,
  Opened,
  Page,
} from '../host/protocol.ts'
import { abortable } from '../host/wait.ts'
import { refill, toCall, toRequest } from '../host/wire.ts'
import { Events } from './events.ts'
import { handlerContext } from './routes.ts'
import { Settings } from './settings.ts'
import { createTable, type Direct } from './table.ts'
import type { ChangeEvent, Db, Options } from './types/index.ts'

/** One API as its page holds it. A browser and Node each add how requests reach it. */
export abstract class Instance implements Page {
  mode: 'worker' | 'page' = 'page'
  readonly events = new Events()
  /** The first is the one that the handle's own requests use. */
  readonly bases: string[]
  readonly db: Db = { table: (name) => createTable(this.direct, name) }
  settings = new Settings({})
  /** Aborts when clearing site data removes the page's worker. */
  workerLoss: AbortSignal | undefined
  protected backend: Backend | undefined
  /** The faults' counters, kept here in case the browser stops the worker. */
  protected counters: number[] = []
  #pending: Promise<void> | undefined

  constructor(bases: string[]) {
    this.bases = bases
  }

  abstract locate(url: string): Location | undefined
  abstract resolve(url: string): string
  /** Fetches past any interception. */
  abstract network(request: Request): Promise<Response>
  abstract stop(): Promise<void>

  /** Set while a start, a reset or a change of options is under way. Requests wait for it. */
  get pending(): Promise<void> | undefined {
    return this.#pending
  }

  /** Whether the page has lost its worker, and is finding another way to the engine. */
  get isRecovering(): boolean {
    return false
  }

  get isRunning(): boolean {
    return this.backend !== undefined
  }

  get isAnswering(): boolean {
    return this.isRunning && !this.settings.paused
  }

  /** Runs `step` after the steps before it. */
  enqueue<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#pending ? this.#pending.then(step) : step()
    const done = () => {
      if (this.#pending === pending) this.#pending = undefined
    }
    const pending = (this.#pending = result.then(done, done))
    // A promise of its own, so that a failure which nobody awaits still shows in the console.
    return result.then((value) => value)
  }

  change(update: (settings: Settings) => Settings): Promise<void> {
    return this.enqueue(async () => {
      const settings = update(this.settings)
      const counters = settings.options.faults === this.settings.options.faults ? undefined : []
      await this.apply({ ...settings.toConfig(this.events.has('request')), counters })
      this.counters = counters ?? this.counters
      this.settings = settings
      this.events.emit('settings', undefined)
    })
  }

  protected apply(config: Config): Promise<void> {
    return this.running().configure(config)
  }

  run(command: Command, data?: Bytes, seed?: string): Promise<string> {
    return this.enqueue(async () => this.running().run(command, data, seed))
  }

  /** Answers a request for a URL under the base URL, as `fetch` would. */
  async fetch(request: Request, location: Location, signal: AbortSignal = request.signal): Promise<Response> {
    const answer = async () => {
      const call = await toCall(request, location)
      await this.#pending
      signal.throwIfAborted()
      return this.answer(call, () => this.network(refill(request, call)), signal)
    }
    const response = await abortable(answer(), signal)
    if (response.type === 'error') throw new TypeError('Failed to fetch')
    return response.url ? response : Object.defineProperty(response, 'url', { value: request.url })
  }

  answer(
    call: Call,
    network: Network = () => this.network(toRequest(call)),
    signal?: AbortSignal,
  ): Promise<Response> {
    return this.running().answer(call, network, signal)
  }

  readonly direct: Direct = async (method, target, json = '') => {
    const [base = ''] = this.bases
    await this.#pending
    return this.answer({
      method,
      base,
      target,
      url: base + target,
      headers: [],
      body: new TextEncoder().encode(json),
      direct: true,
    })
  }

  async handle(call: HandlerCall): Promise<Response> {
    // A route that was removed while its request waited answers as if it had never been there.
    const handler =
      this.settings.routes.find((route) => route.id === call.route)?.handler ?? (({ next }) => next())
    const network = (outer: Call) => this.network(toRequest(outer))
    try {
      return await handler(
        handlerContext(call, { db: this.db, answer: (inner) => this.answer(inner), network }),
      )
    } catch (error) {
      console.error(`[tablemock] The handler for ${call.call.method} ${call.call.target} threw:`, error)
      // Thrown text is otherwise taken for the engine's.
      throw typeof error === 'string' ? new Error(error) : error
    }
  }

  generate(name: string, call: string, random: () => number): string {
    return this.settings.generate(name, call, random)
  }

  notify(notice: Notice): void {
    switch (notice.type) {
      case 'request':
        if (this.settings.options.log !== false) this.events.log(notice.exchange)
        return this.events.emit('request', notice.exchange)
      case 'change':
        if (!this.events.has('change')) return
        return (JSON.parse(notice.events) as ChangeEvent[]).forEach((event) =>
          this.events.emit('change', event),
        )
      case 'warning':
        return this.events.warn(notice.text)
      case 'progress':
        return this.events.emit('progress', notice)
      case 'counters':
        this.counters = notice.counters
    }
  }

  /** Takes `options` for the time of `open`, and keeps them if it succeeds. */
  protected async start(options: Options, open: (config: Config) => Promise<Opened>): Promise<Opened> {
    const previous = this.settings
    try {
      this.settings = new Settings(options)
      const opened = await open({ ...this.settings.toConfig(this.events.has('request')), counters: [] })
      this.counters = []
      if (opened.migrated) {
        console.info(
          `[tablemock] Migrated "${opened.storage}": ${opened.migrated.join(', ') || 'no table or column changed'}.`,
        )
      }
      for (const warning of opened.warnings) this.events.warn(warning)
      return opened
    } catch (error) {
      this.settings = previous
      throw error
    }
  }

  protected running(): Backend {
    if (this.backend) return this.backend
    throw new TableMockError({ code: 'stopped', message: 'The API has been stopped. Call initialize again.' })
  }
}
