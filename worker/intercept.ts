import type { Network } from '../host/protocol.ts'
import { locate, refill, toCall } from '../host/wire.ts'
import type { Tabs } from './tabs.ts'

declare const self: ServiceWorkerGlobalScope

/** What an API may serve beside fetch and XHR. Scripts and styles are the app's own, wherever they are. */
const PASSIVE = new Set(['document', 'iframe', 'image', 'audio', 'video', 'embed', 'object'])

/** The API's response; undefined where the request is known at once not to be the API's. */
export function intercept(event: FetchEvent, tabs: Tabs, elsewhere?: Network): Promise<Response> | undefined {
  const { request } = event
  const passive = request.destination !== ''
  if (passive && !PASSIVE.has(request.destination)) return undefined
  const candidate = locate(request.url, tabs.bases)
  if (!candidate || tabs.isKnownToIgnore(event.clientId, request.url)) return undefined
  // With the API at the app's root, /posts is one of the app's pages as well as a table.
  const isNavigation = request.mode === 'navigate'
  if (isNavigation && locate(self.registration.scope, [candidate.base])) return undefined

  return tabs.find(isNavigation ? '' : event.clientId, request.url).then(async (found) => {
    if (!found) return elsewhere?.() ?? fetch(request)
    const call = { ...(await toCall(request, found.location)), passive }
    return found.tab.answer(found.id, call, elsewhere ?? (() => fetch(refill(request, call))), request.signal)
  })
}
