import { problem } from '../host/error.ts'
import type { Report } from '../host/protocol.ts'
import type { EventMap } from './events.ts'
import type { Instance } from './instance.ts'
import { fetchFollowing } from './redirect.ts'
import { createRequest } from './request.ts'
import { encodeSource } from './source.ts'
import type { Api } from './types/index.ts'

export function createHandle(instance: Instance, stop = () => instance.stop()): Api {
  const { events } = instance
  // The engine sends bodies only while someone listens.
  const refresh = () => void instance.change((settings) => settings).catch(() => undefined)
  return {
    get mode() {
      return instance.mode
    },
    warnings: events.warnings,
    table: instance.db.table,
    async fetch(input, init) {
      const given = typeof input === 'object' && 'url' in input ? input : undefined
      const spelt = given?.url ?? String(input)
      const [base = ''] = instance.bases
      const path = spelt.replace(/^\//, '')
      const underBase = /^\w+:/.test(spelt) ? [] : [`${new URL('/', base)}${path}`, `${base}/${path}`]
      for (const url of [instance.resolve(spelt), ...underBase.map(instance.resolve)]) {
        const location = instance.locate(url)
        if (location)
          return fetchFollowing(
            instance,
            await createRequest(given ?? url, init),
            location,
            init?.signal ?? given?.signal,
          )
      }
      throw problem(
        'input',
        `${spelt} is not under ${instance.bases[0]}.`,
        'Use the global fetch for other URLs.',
      )
    },
    async reset(options) {
      await instance.run('reset', undefined, options?.seed?.toString())
    },
    export: async <T>() => JSON.parse(await instance.run('export')) as T,
    async import(data) {
      const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : encodeSource(data, 'data')
      const { warnings } = JSON.parse(await instance.run('import', bytes)) as Report
      for (const warning of warnings) events.warn(warning)
    },
    use: (...routes) => instance.change((settings) => settings.withRoutesFirst(routes.flat())),
    configure: (options) => instance.change((settings) => settings.with(options)),
    on<K extends keyof EventMap>(name: K, listener: (event: EventMap[K]) => void) {
      if (name !== 'request' && name !== 'change')
        throw problem('event', `Unknown event "${name}".`, 'Use "request" or "change".')
      const remove = events.on(name, listener)
      if (name !== 'request') return remove
      refresh()
      return () => {
        remove()
        if (instance.isRunning) refresh()
      }
    },
    pause: () => instance.change((settings) => settings.withPause(true)),
    resume: () => instance.change((settings) => settings.withPause(false)),
    stop,
  }
}
