import { within } from '../../host/wait.ts'
import type { BrowserInstance } from './instance.ts'

/** A file whose server never answers must not keep `initialize` waiting. */
const PATIENCE_MS = 5000

let observer: PerformanceObserver | undefined

/** Has the worker cache `extra`, and what the page loaded or is still loading without its knowledge. */
export async function keepAppFiles({ link, events }: BrowserInstance, extra: string[]): Promise<void> {
  if (!link?.registered.greeting.offline) {
    const fix = link?.registered.greeting.embedded
      ? 'Write self.tablemockOptions = { offline: true } before importScripts.'
      : link
        ? 'Reload the page.'
        : 'It needs a service worker.'
    return events.warn(`The option offline has no effect here: the app's files are not kept. ${fix}`)
  }
  const [page = ''] = location.href.split('#')
  const since = performance.now()
  const keep = (urls: string[]) =>
    link
      .retry(
        'keep',
        [...new Set(urls)].filter((url) => url.startsWith('http')),
        page,
      )
      .catch(() => undefined)
  const unseen = (entries: PerformanceEntry[]) =>
    (entries as PerformanceResourceTiming[])
      .filter((entry) => entry.startTime < since && isFile(entry))
      .map((entry) => entry.name)
  observer?.disconnect()
  observer = new PerformanceObserver((list) => {
    const urls = unseen(list.getEntries())
    if (urls.length > 0) void keep(urls)
  })
  observer.observe({ type: 'resource' })
  // The timing buffer holds only the first 250 files.
  const tags = document.querySelectorAll<HTMLScriptElement & HTMLLinkElement>(
    'script[src], img[src], link[rel=stylesheet]',
  )
  const loaded = [
    ...unseen(performance.getEntriesByType('resource')),
    ...[...tags].map((tag) => tag.src || tag.href),
  ]
  await within(PATIENCE_MS, keep([page, ...extra, ...loaded]))
}

/** Timing does not tell a request's method, and asking for /logout again is not harmless. */
function isFile({ initiatorType, name }: PerformanceResourceTiming): boolean {
  const isCall = ['fetch', 'xmlhttprequest', 'beacon', 'ping'].includes(initiatorType)
  return !isCall || /\.(json5?|wasm|m?js|css|svg|txt|md|csv|xml|html|ya?ml)$/.test(new URL(name).pathname)
}
