// What goes into the app's pages: the worker's address and, given a source, the call to `initialize`.
import { readFile } from 'node:fs/promises'
import { basename, posix } from 'node:path'
import type { HtmlTagDescriptor, Plugin, ResolvedConfig } from 'vite'
import { toJson } from '../source.ts'
import { FAILURE_EVENT } from './development.ts'
import { findFile, isModule, readWorker, SOURCE_PATH, sourceFile, WORKER_FILE } from './files.ts'
import type { PluginOptions } from '../types/vite.ts'

const START = '/@tablemock/start'

export function pagePlugin(given: PluginOptions): Plugin {
  let config: ResolvedConfig
  return {
    name: 'tablemock:page',
    enforce: 'pre',
    apply: (_, { command }) => command === 'serve' || given.build === true,
    configResolved: (resolved) => void (config = resolved),
    resolveId: (id) => (id === START ? id : undefined),

    async load(id) {
      if (id !== START) return undefined
      const file = sourceFile(given, config)
      // A file goes to the engine as bytes, so that JSON5, encodings and positions in errors all work.
      const address = async (path: string) => {
        if (config.command === 'serve') return JSON.stringify(config.base + SOURCE_PATH)
        const asset = this.emitFile({ type: 'asset', name: basename(path), source: await readFile(path) })
        return `import.meta.ROLLUP_FILE_URL_${asset}`
      }
      const { options = {} } = given
      return [
        "import { initialize } from 'tablemock'",
        file && isModule(file)
          ? imported('source', file)
          : `const source = ${file ? await address(file) : literal(given.source, 'source')}`,
        typeof options === 'string'
          ? imported('options', findFile('options', options, config))
          : `const options = ${literal(options, 'options')}`,
        'globalThis.tablemock = initialize(source, options)',
        `if (import.meta.hot) globalThis.tablemock.catch(({ message }) => {
          console.error(message)
          import.meta.hot.send('${FAILURE_EVENT}', message)
        })`,
      ].join('\n')
    },

    transformIndexHtml: {
      // Early, so that Vite treats the script as one of the app's own.
      order: 'pre',
      handler(_, { path }) {
        const content = workerFolder(config.base, path) + WORKER_FILE
        const tags: HtmlTagDescriptor[] = [{ tag: 'meta', attrs: { name: 'tablemock-worker', content } }]
        if (given.source !== undefined) tags.push({ tag: 'script', attrs: { type: 'module', src: START } })
        return tags
      },
    },

    async generateBundle() {
      const isForServer = this.environment?.config.consumer === 'server' || config.build.ssr
      if (!isForServer) this.emitFile({ type: 'asset', fileName: WORKER_FILE, source: await readWorker() })
    },
  }
}

const imported = (name: string, file: string) => `import ${name} from ${JSON.stringify(file)}`

/** Parsed, since "__proto__" means something else in an object literal. */
const literal = (value: unknown, place: string) => `JSON.parse(${JSON.stringify(toJson(value, place))})`

function workerFolder(base: string, page: string): string {
  if (base === '' || base.startsWith('.')) return `${posix.relative(posix.dirname(page), '/') || '.'}/`
  // A worker must come from the page's own origin, even where the assets come from a CDN.
  return /^(\w+:)?\/\//.test(base) ? '/' : base
}
