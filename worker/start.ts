import { Database } from '../host/database.ts'
import { loadEngine } from '../host/engine.ts'
import { isMessage, receive, type Served, type WorkerApi } from '../host/messages.ts'
import { VERSION } from '../host/protocol.ts'
import { locate, toReply, toRequest } from '../host/wire.ts'
import { readSettings, toBase } from '../host/worker-url.ts'
import { intercept } from './intercept.ts'
import { discard, keep, networkFirst } from './offline.ts'
import { Tabs } from './tabs.ts'

declare const self: ServiceWorkerGlobalScope & {
  tablemockOptions?: { baseUrl?: string | string[]; offline?: boolean }
}

/** Listeners are added at once: a browser delivers no event to one that comes later. */
export function startWorker(): void {
  const script = ownUrl()
  const embedded = script.pathname !== self.location.pathname
  const settings = readSettings(new URL(self.location.href), self.registration.scope)
  // The app's own worker has a URL of its own, and states these before it imports this file.
  const { baseUrl = [], offline } = self.tablemockOptions ?? {}
  settings.bases.push(...[baseUrl].flat().map((url) => toBase(url, self.registration.scope)))
  settings.offline ||= offline === true
  const tabs = new Tabs(settings.bases)
  const working = new Set<string>()

  const api = (client: Client): Served<WorkerApi> => ({
    greet() {
      // Compiles while the page finishes its side. A failure shows when the engine is used.
      loadEngine().catch(() => undefined)
      return { version: VERSION, lock: tabs.lockOf(client.id), embedded, script: script.href, ...settings }
    },
    claim: () => self.clients.claim(),
    seesLock: () => tabs.isLocked(client.id),
    isWorkingOn: (ticket) => working.has(`${client.id} ${ticket}`),
    mount: async (mount) => (await tabs.of(client)).mount(mount),
    unmount: async (id) => (await tabs.of(client)).unmount(id),
    open: async (mount, opening) => (await tabs.of(client)).open(mount, opening),
    configure: async (id, config) => (await tabs.of(client)).configure(id, config),
    run: async (id, ...command) => (await tabs.of(client)).session(id).run(...command),
    answer: async (id, call) =>
      toReply(await (await tabs.of(client)).session(id).answer(call, () => fetch(toRequest(call)))),
    network: async (call) => toReply(await fetch(toRequest(call))),
    keep,
  })

  self.addEventListener('install', (event) => {
    // The app's own worker decides for itself when to take over.
    if (embedded) return
    // The page cannot see a registration that the app began just before; by now it has finished.
    const other = self.registration.waiting ?? self.registration.active
    if (other && new URL(other.scriptURL).pathname !== script.pathname) {
      event.waitUntil(Promise.reject(new Error(`tablemock leaves ${other.scriptURL} in place.`)))
    } else {
      void self.skipWaiting()
    }
  })

  self.addEventListener('activate', () => {
    if (!settings.offline) discard().catch(() => undefined)
  })

  self.addEventListener('message', (event) => {
    const { data, source } = event
    if (!isMessage(data) || !(source instanceof Client)) return
    event.stopImmediatePropagation()
    const ticket = `${source.id} ${data.ticket}`
    working.add(ticket)
    const answered = receive(api(source), data, event.ports[0]).then(() => working.delete(ticket))
    // A first seed is still being stored when `open` is answered.
    event.waitUntil(answered.then(Database.idle))
  })

  self.addEventListener('fetch', (event) => {
    const isKept = settings.offline && event.request.method === 'GET' && event.request.url.startsWith('http')
    const isApi =
      isKept && event.request.destination === '' && locate(event.request.url, tabs.bases) !== undefined
    const elsewhere = isKept ? () => networkFirst(event, isApi) : undefined
    const response = intercept(event, tabs, elsewhere) ?? elsewhere?.()
    if (response) event.respondWith(response)
  })
}

// Under importScripts, `location` is the app's worker; only a stack trace names this file.
function ownUrl(): URL {
  const [frame] = /https?:\/\/\S+?(?=:\d+:\d+)/.exec(new Error().stack ?? '') ?? []
  return new URL(frame ?? self.location.href)
}
