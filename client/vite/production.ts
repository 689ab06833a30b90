import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Plugin } from 'vite'
import { WORKER_FILE } from './files.ts'

const STAND_IN = '\0mock-left-out'

/** The same exports, doing nothing, so that an app which calls them unguarded talks to its real backend. */
const STAND_IN_CODE = `
const nothing = async () => {}
const table = () => ({
  list: async () => [], get: async () => null, count: async () => 0,
  create: nothing, update: nothing, delete: nothing,
})
/*#__NO_SIDE_EFFECTS__*/
export async function initialize() {
  return {
    mode: 'page', warnings: [], table, fetch: (...args) => fetch(...args), export: async () => ({}), on: () => () => {},
    reset: nothing, import: nothing, use: nothing, configure: nothing, pause: nothing, resume: nothing, stop: nothing,
  }
}
export class MockApi { initialize() { return initialize() } }
export default MockApi
`

export function productionPlugin(): Plugin {
  return {
    name: 'tablemock:production',
    enforce: 'pre',
    apply: 'build',
    resolveId: (id) => (id === 'tablemock' ? STAND_IN : undefined),
    load: (id) => (id === STAND_IN ? STAND_IN_CODE : undefined),
    configResolved({ publicDir, build, logger }) {
      // Not removed: the app's own service worker may import it.
      if (publicDir && build.copyPublicDir && existsSync(join(publicDir, WORKER_FILE)))
        logger.warn(
          `[tablemock] ${join(publicDir, WORKER_FILE)} goes into the build. The plugin needs no copy: delete it.`,
        )
    },
  }
}
