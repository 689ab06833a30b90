import { createGlue, packed, type Wasm } from '#engine'
import { detailsOf, TableMockError } from './error.ts'
import { unpack } from './unpack.ts'

let compiled: Promise<WebAssembly.Module> | undefined
let current: Promise<Engine> | undefined

/** The running WASM instance, or a new one if the last has crashed. */
export function loadEngine(): Promise<Engine> {
  current ??= (compiled ??= unpack(packed)).then((module) => new Engine().start(module))
  return current
}

/** One WASM instance. A trap would leave its promises pending for ever, so every call goes through `guard`. */
export class Engine {
  crash: TableMockError | undefined
  readonly wasm: typeof Wasm
  #waiting = new Set<(error: Error) => void>()
  #panic = ''

  constructor() {
    this.wasm = createGlue((task) =>
      queueMicrotask(() => {
        try {
          if (!this.crash) task()
        } catch (thrown) {
          this.#crashed(thrown)
        }
      }),
    )
  }

  async start(module: WebAssembly.Module): Promise<this> {
    await this.wasm({ module_or_path: module })
    this.wasm.onPanic((message) => (this.#panic = message))
    return this
  }

  /** Runs a call into WASM, and turns what it throws into an error. */
  guard<T>(call: () => T): T {
    if (this.crash) throw this.crash
    try {
      return call()
    } catch (thrown) {
      throw typeof thrown === 'string' ? new TableMockError(detailsOf(thrown)) : this.#crashed(thrown)
    }
  }

  /** The same for a call that may give a promise. */
  settle<T>(call: () => T | Promise<T>): T | Promise<T> {
    const result = this.guard(call)
    if (!(result instanceof Promise)) return result
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject)
      void result
        .then(resolve, (thrown) => reject(new TableMockError(detailsOf(thrown))))
        .finally(() => this.#waiting.delete(reject))
    })
  }

  #crashed(thrown: unknown): TableMockError {
    if (this.crash) return this.crash
    const reason = this.#panic || `${detailsOf(thrown).message}; it may have run out of memory`
    this.crash = new TableMockError({ message: `The engine stopped and starts again: ${reason}` })
    current = undefined
    for (const reject of this.#waiting) reject(this.crash)
    return this.crash
  }
}
