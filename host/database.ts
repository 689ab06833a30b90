import type { Wasm } from '#engine'
import type { Engine } from './engine.ts'
import { channelName, type Opened, type Page, type Spec } from './protocol.ts'

/** The stored databases in use here. Pages with the same source share one. */
const shared = new Set<Database>()

/** A source's rows in the engine, with the pages that use them. */
export class Database {
  readonly engine: Engine
  readonly tables: Wasm.Tables
  readonly summary: Omit<Opened, 'migrated'>
  #pages = new Map<object, Page>()
  #channel: BroadcastChannel | undefined

  /** Throws the problems of a bad source. `previous` is kept if it has the same one. */
  static acquire(engine: Engine, spec: Spec, user: object, page: Page, previous?: Database): Database {
    const fresh = new Database(engine, spec)
    const { storage, fingerprint } = fresh.summary
    const isSame = (other?: Database) =>
      other?.engine === engine &&
      other.summary.storage === storage &&
      other.summary.fingerprint === fingerprint
    const database = [previous, ...shared].find(isSame) ?? fresh
    if (database !== fresh) {
      fresh.tables.free()
    } else if (storage !== null) {
      shared.add(fresh)
      fresh.#channel = new BroadcastChannel(channelName(storage))
      fresh.#channel.addEventListener('message', () => engine.crash ?? fresh.tables.doubt())
    }
    database.#pages.set(user, page)
    return database
  }

  private constructor(engine: Engine, { source, config, suffix }: Spec) {
    const hooks: Wasm.Hooks = {
      generate: (name, call, random) =>
        [...this.#pages.values()].at(-1)?.generate?.(name, call, random) ?? 'null',
      progress: (done, total) =>
        this.#pages.forEach((page) => page.notify({ type: 'progress', done, total })),
      changed: (events) => {
        const change = { fingerprint: this.summary.fingerprint, events }
        if (this.#channel) this.#channel.postMessage(change)
        else this.#pages.forEach((page) => page.notify({ type: 'change', ...change }))
      },
    }
    this.engine = engine
    this.tables = engine.guard(() => new engine.wasm.Tables(source, config.options, hooks, suffix))
    this.summary = JSON.parse(this.tables.summary()) as Opened
  }

  /** Resolves once nothing is waiting to be stored. */
  static async idle(): Promise<void> {
    await Promise.allSettled([...shared].map((database) => database.run('wait')))
  }

  async run(command: string, data?: Uint8Array, seed?: string): Promise<string> {
    return this.engine.settle(() => this.tables.run(command, data, seed))
  }

  /** `linger` keeps the rows in memory for that many milliseconds, so that a reload finds them there. */
  release(user: object, linger = 0): void {
    this.#pages.delete(user)
    if (linger > 0) setTimeout(() => this.release(user), linger)
    else if (this.#pages.size === 0) this.#close()
  }

  #close(): void {
    shared.delete(this)
    // A seed may still be on its way to storage, and announces itself when it is there.
    void Promise.allSettled([this.run('close')]).then(() => {
      this.#channel?.close()
      this.#channel = undefined
    })
  }
}
