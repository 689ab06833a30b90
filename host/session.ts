import type { Wasm } from '#engine'
import { Database } from './database.ts'
import { loadEngine } from './engine.ts'
import { detailsOf, TableMockError } from './error.ts'
import { serve, type Running } from './pipeline.ts'
import type {
  Backend,
  Bytes,
  Call,
  Command,
  Config,
  Network,
  Opened,
  Opening,
  Page,
  Report,
  Spec,
} from './protocol.ts'
import { toResponse } from './wire.ts'

/** Long enough for a page to reload. */
const LINGER_MS = 10_000

/** One page's API: its options, on a database that other pages may share. */
export class Session implements Backend {
  #page: Page
  #inWorker: boolean
  #spec: Spec | undefined
  #running: Running | undefined
  #reopening: Promise<unknown> | undefined

  /** An engine in the worker is the only one as a rule; one in a page has company in every other tab. */
  constructor(page: Page, place: 'worker' | 'page') {
    this.#page = page
    this.#inWorker = place === 'worker'
  }

  /** Takes up a session that an earlier run of the worker had. It opens at its first use. */
  adopt(spec: Spec): void {
    this.#spec = spec
  }

  async open(spec: Spec, opening: Opening): Promise<Opened> {
    const previous = this.#running?.database
    const database = Database.acquire(await loadEngine(), spec, this, this.#page, previous)
    try {
      const rules = readRules(database, spec.config, spec.config.counters ?? [])
      // An outdated page resumes all the same, and each of its requests is told why it fails.
      const report = JSON.parse(await database.run(opening === 'resume' ? 'wait' : opening)) as Report
      if (previous !== database) previous?.release(this)
      this.#spec = spec
      this.#running = { database, rules, config: spec.config, page: this.#page, alone: this.#inWorker }
      return { ...database.summary, ...report, warnings: [...database.summary.warnings, ...report.warnings] }
    } catch (error) {
      if (previous !== database) database.release(this)
      throw error
    }
  }

  async configure(config: Config): Promise<void> {
    const running = await this.#current()
    const rules = readRules(running.database, config, config.counters ?? running.rules.counters())
    this.#running = { ...running, rules, config }
    this.#spec &&= { ...this.#spec, config }
  }

  async run(command: Command, data?: Bytes, seed?: string): Promise<string> {
    return (await this.#current()).database.run(command, data, seed)
  }

  async answer(call: Call, network: Network, signal?: AbortSignal): Promise<Response> {
    try {
      return await serve(await this.#current(), call, network, signal)
    } catch (error) {
      if (signal?.aborted) throw error
      const [head, body] = (await loadEngine()).wasm.internalError(detailsOf(error).message ?? '')
      return toResponse(JSON.parse(head) as { status: number; headers: [] }, body)
    }
  }

  async close(): Promise<void> {
    this.#running?.database.release(this, this.#inWorker ? LINGER_MS : 0)
    this.#running = this.#spec = undefined
  }

  async #current(): Promise<Running> {
    if (this.#spec && (!this.#running || this.#running.database.engine.crash)) {
      await (this.#reopening ??= this.open(this.#spec, 'resume').finally(() => (this.#reopening = undefined)))
    }
    if (!this.#running) throw new TableMockError({ code: 'stopped', message: 'The API has been stopped.' })
    return this.#running
  }
}

function readRules({ engine, tables }: Database, config: Config, counters: ArrayLike<number>): Wasm.Rules {
  return engine.guard(() => new engine.wasm.Rules(tables, config.options, Uint32Array.from(counters)))
}
