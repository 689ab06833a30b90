import { readFile } from 'node:fs/promises'
import type { ServerResponse } from 'node:http'
import { posix } from 'node:path'
import type { Plugin } from 'vite'
import { findFile, isModule, readWorker, SOURCE_PATH, sourceFile, WORKER_FILE } from './files.ts'
import type { PluginOptions } from '../types/vite.ts'

/** The page sends it when the plugin's own call to `initialize` is refused. */
export const FAILURE_EVENT = 'tablemock:failure'

export function developmentPlugin(given: PluginOptions): Plugin {
  return {
    name: 'tablemock:development',
    apply: 'serve',
    // It is one ES module already. Found late, it would make the optimiser run again and reload the page.
    config: () => ({ optimizeDeps: { exclude: ['tablemock'] } }),

    configureServer({ config, middlewares, watcher, ws }) {
      if (typeof given.options === 'string') findFile('options', given.options, config)
      const file = sourceFile(given, config)
      const source = file && !isModule(file) ? file : undefined
      // Vite follows what is imported, but not what is fetched, as a source given by URL is.
      const fetched = new Set(source ? [source] : [])
      if (source) watcher.add(source)
      const reload = (changed: string) => {
        if (fetched.has(changed.replaceAll('\\', '/'))) ws.send({ type: 'full-reload' })
      }
      watcher.on('change', reload).on('add', reload)

      middlewares.use((request, response, next) => {
        const [path = '', query = ''] = (request.url ?? '').split('?')
        const name = path.startsWith(config.base) ? path.slice(config.base.length) : path.slice(1)
        if (name === WORKER_FILE) return void readWorker().then(send(response, 'text/javascript'), next)
        if (name === SOURCE_PATH && source)
          return void readFile(source).then(send(response, 'application/json'), next)
        if (/\.json5?$/.test(name) && !new URLSearchParams(query).has('import')) {
          for (const folder of [config.root, config.publicDir]) fetched.add(posix.join(folder, decoded(name)))
        }
        next()
      })

      ws.on(FAILURE_EVENT, (message: unknown, client) => {
        config.logger.error(String(message), { timestamp: true })
        client.send({ type: 'error', err: { message: String(message), stack: '', plugin: 'tablemock' } })
      })
    },
  }
}

const send = (response: ServerResponse, type: string) => (body: Buffer) =>
  response.writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-cache' }).end(body)

function decoded(path: string): string {
  try {
    return decodeURIComponent(path)
  } catch {
    return path
  }
}
