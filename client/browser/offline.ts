import type { Link } from './link.ts'

let observer: PerformanceObserver | undefined

/** Has the worker cache what the page loaded, and is still loading, without its knowledge. */
export async function keepAppFiles(
  link: Link,
  extra: string[],
  isApi: (url: string) => boolean,
): Promise<void> {
  const [page = ''] = location.href.split('#')
  const keep = (urls: string[]) =>
    link.retry(
      'keep',
      [...new Set(urls)].filter((url) => url.startsWith('http') && !isApi(url)),
      page,
    )
  const unseen = (entries: PerformanceEntry[]) =>
    (entries as PerformanceResourceTiming[])
      .filter((entry) => entry.startTime < since)
      .map((entry) => entry.name)
  const since = performance.now()
  observer?.disconnect()
  observer = new PerformanceObserver((list) => {
    const urls = unseen(list.getEntries())
    if (urls.length > 0) keep(urls).catch(() => undefined)
  })
  observer.observe({ type: 'resource' })
  // The timing buffer holds only the first 250 files.
  const tags = [
    ...document.querySelectorAll<HTMLScriptElement & HTMLLinkElement>(
      'script[src], img[src], link[rel=stylesheet]',
    ),
  ]
  await keep([
    page,
    ...extra,
    ...unseen(performance.getEntriesByType('resource')),
    ...tags.map((tag) => tag.src || tag.href),
  ])
}
