// `offline: true`: the app's own files, network first.
import { within } from '../host/wait.ts'

declare const self: ServiceWorkerGlobalScope

/** How long a network that neither answers nor fails may keep a cached file waiting. */
const PATIENCE_MS = 3000

const cacheName = () => `tablemock ${self.registration.scope}`
/** The page that stands in for a deep link which was never visited. */
const shellUrl = () => `${self.registration.scope}?tablemock-shell`

/** A request under a base URL is no file of the app: it is another project's, or passes through to a backend. */
export async function networkFirst(event: FetchEvent, isApi: boolean): Promise<Response> {
  const { request } = event
  const isPage = request.destination === 'document'
  const fresh = fetch(request).then((response) => {
    if (!isApi && isWorthKeeping(response)) event.waitUntil(store(request.url, response.clone()))
    return response
  })
  const cached = (url: string) => caches.match(url, { cacheName: cacheName(), ignoreVary: true })
  try {
    return (await within(PATIENCE_MS, fresh)) ?? (await cached(request.url)) ?? (await fresh)
  } catch {
    return (await cached(request.url)) ?? (isPage ? await cached(shellUrl()) : undefined) ?? fresh
  }
}

/** Fetches files that the page loaded before the worker saw its requests. */
export async function keep(urls: string[], page: string): Promise<void> {
  const fetchAndStore = async (url: string) => {
    if (url !== page && (await caches.match(url, { cacheName: cacheName(), ignoreVary: true }))) return
    // Development servers choose by Accept whether a path gets index.html.
    const headers = url === page ? { Accept: 'text/html' } : undefined
    const response = await fetch(url, { headers }).catch(() => fetch(url, { mode: 'no-cors' }))
    if (!isWorthKeeping(response)) return
    if (url === page) await store(shellUrl(), response.clone())
    await store(url, response)
  }
  await Promise.allSettled(urls.map(fetchAndStore))
}

export const discard = (): Promise<boolean> => caches.delete(cacheName())

function isWorthKeeping({ status, type, headers }: Response): boolean {
  return (status === 200 || type === 'opaque') && !headers.get('content-type')?.includes('event-stream')
}

async function store(url: string, response: Response): Promise<void> {
  // A navigation refuses a response that remembers being redirected.
  const plain = response.redirected ? new Response(response.body, response) : response
  // A full cache must not fail the request that it copies.
  await (await caches.open(cacheName())).put(url, plain).catch(() => undefined)
}
