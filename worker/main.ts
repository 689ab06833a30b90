// tablemock-sw.js: a service worker, a part of the app's own one, or the engine of a page that loads it.
import { PAGE_ENGINE, VERSION, type PageEngine } from '../host/protocol.ts'
import { Session } from '../host/session.ts'
import { isServiceWorker } from '../host/wire.ts'
import { startWorker } from './start.ts'

if (isServiceWorker) {
  startWorker()
} else {
  const engine: PageEngine = { version: VERSION, createBackend: (page) => new Session(page, 'page') }
  Object.assign(globalThis, { [PAGE_ENGINE]: engine })
}
