import { detailsOf, problem } from '../host/error.ts'
import type { Config } from '../host/protocol.ts'
import { splitRoute, type KnownRoute } from './routes.ts'
import { toJson } from './source.ts'
import type { GeneratorContext, LiveOptions, Options, Route } from './types/index.ts'

const FIXED =
  'baseUrl rows seed workerUrl mode persist reset offline generators words database idField foreignKeySuffix'

/** The options at one moment. A change makes a new one, so a refused change leaves the old in force. */
export class Settings {
  readonly options: Options
  readonly routes: KnownRoute[]
  readonly paused: boolean

  constructor(options: Options, routes = splitAll(options.routes), paused = false) {
    this.options = options
    this.routes = routes
    this.paused = paused
  }

  with(changes: LiveOptions): Settings {
    if (typeof changes !== 'object' || changes === null)
      throw problem('options', `${changes} is not valid here.`, 'Pass an object, such as { delay: 200 }.')
    const differs = (name: keyof Options) =>
      name in changes && (changes as Options)[name] !== this.options[name]
    const fixed = (FIXED.split(' ') as (keyof Options)[]).find(differs)
    if (fixed)
      throw problem(`options.${fixed}`, 'It cannot change while the API runs.', 'Call initialize again.')
    // A new array starts the faults' counters again, even for the same faults.
    const faults = Array.isArray(changes.faults) ? { faults: [...changes.faults] } : {}
    return new Settings(
      { ...this.options, ...changes, ...faults },
      'routes' in changes ? undefined : this.routes,
      this.paused,
    )
  }

  withRoutesFirst(routes: Route[]): Settings {
    return new Settings(this.options, [...splitAll(routes), ...this.routes], this.paused)
  }

  withPause(paused: boolean): Settings {
    return new Settings(this.options, this.routes, paused)
  }

  toConfig(hasListeners: boolean): Config {
    const { generators, routes, log, unhandled } = this.options
    // A function's code is part of what decides the seed.
    const mark = ([name, value]: [string, unknown]) => [
      name,
      typeof value === 'function' ? { code: String(value) } : value,
    ]
    const options = {
      ...this.options,
      generators: generators && Object.fromEntries(Object.entries(generators).map(mark)),
      routes: routes == null || Array.isArray(routes) ? this.routes.map((route) => route.data) : routes,
    }
    return {
      options: toJson(options, 'options'),
      routeIds: this.routes.map((route) => route.id),
      passthrough: unhandled === 'passthrough',
      paused: this.paused,
      observe: hasListeners ? 'bodies' : log === false ? 'nothing' : 'summary',
    }
  }

  /** Runs one of the user's generators for the engine, which takes JSON and catches text. */
  generate(name: string, call: string, random: () => number): string {
    const { row, index, previous } = JSON.parse(call) as GeneratorContext
    try {
      const value = this.options.generators?.[name]?.({ row, index, previous: previous ?? undefined, random })
      if (value instanceof Promise) throw new Error('it returned a promise, but generators cannot be async')
      return JSON.stringify(value) ?? 'null'
    } catch (thrown) {
      throw detailsOf(thrown).message
    }
  }
}

function splitAll(routes: Options['routes']): KnownRoute[] {
  return Array.isArray(routes) ? (routes as Route[]).map(splitRoute) : []
}
