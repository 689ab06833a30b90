import type { Exchange } from '../host/protocol.ts'
import type { ChangeEvent } from './types/index.ts'

export interface EventMap {
  request: Exchange
  change: ChangeEvent
  /** For the inspector and the playground: a long seed, and a change of options. */
  progress: { done: number; total: number }
  settings: undefined
}

/** Keeps a stream of distinct warnings from growing without end. */
const MOST_WARNINGS = 1000

/** An API's listeners, and its lines in the console. */
export class Events {
  readonly warnings: string[] = []
  #listeners = new Map<string, Set<(event: never) => void>>()

  on<K extends keyof EventMap>(name: K, listener: (event: EventMap[K]) => void): () => void {
    const listeners = this.#listeners.get(name) ?? new Set()
    this.#listeners.set(name, listeners.add(listener))
    return () => void listeners.delete(listener)
  }

  has(name: keyof EventMap): boolean {
    return Boolean(this.#listeners.get(name)?.size)
  }

  emit<K extends keyof EventMap>(name: K, event: EventMap[K]): void {
    for (const listener of this.#listeners.get(name) ?? []) {
      try {
        listener(event as never)
      } catch (error) {
        console.error(error)
      }
    }
  }

  /** Each warning is given once. */
  warn(text: string): void {
    if (this.warnings.includes(text) || this.warnings.length >= MOST_WARNINGS) return
    this.warnings.push(text)
    console.warn(`[tablemock] ${text}`)
  }

  log({ method, url, status, duration, source }: Exchange): void {
    const { pathname, search } = new URL(url)
    const origin = source === 'table' ? '' : `, ${source}`
    console.log(
      `[tablemock] ${method} ${pathname}${search} ${status || 'failed'} (${duration.toFixed(1)} ms${origin})`,
    )
  }
}
