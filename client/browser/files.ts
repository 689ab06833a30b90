// Finds and loads the files that `tablemock init` copies.
import { problem, type TableMockError } from '../../host/error.ts'
import { PAGE_ENGINE, VERSION, type PageEngine } from '../../host/protocol.ts'

const WORKER_FILE = 'tablemock-sw.js'
export const COPY = 'Run `npx tablemock init <public folder>`'

let scriptUrl: string | undefined

export function rememberScript(script: Element | null): void {
  scriptUrl = (script as HTMLScriptElement | null)?.src || undefined
}

/** A file in the folder of the script tag, if tablemock came from one. */
export const besideScript = (file: string): URL | undefined =>
  scriptUrl ? new URL(file, scriptUrl) : undefined

export function findWorker(given?: string): URL {
  // The Vite plugin writes the meta tag.
  const stated = given ?? document.querySelector<HTMLMetaElement>('meta[name="tablemock-worker"]')?.content
  if (stated) return new URL(stated, document.baseURI)
  if (document.querySelector('base[href]')) return new URL(WORKER_FILE, document.baseURI)
  const beside = besideScript(WORKER_FILE)
  // A file on disk has no site, and so no root.
  if (location.protocol === 'file:') return beside ?? new URL(WORKER_FILE, location.href)
  return beside && document.baseURI.startsWith(folderOf(beside))
    ? beside
    : new URL(`/${WORKER_FILE}`, document.baseURI)
}

export const folderOf = (file: URL): string => new URL('.', file).href

export const missingWorker = (url: URL, how: string): TableMockError =>
  problem(
    'workerUrl',
    `${url.href} ${how}.`,
    `${COPY} to copy it there, or set workerUrl to where it is served.`,
  )

export const otherRelease = (url: URL, version: string): TableMockError =>
  problem(
    'workerUrl',
    `${url.href} is from tablemock ${version}, but the page runs ${VERSION}.`,
    `${COPY} again, and reload.`,
  )

/** Resolves to whether the script could be loaded. */
export function loadScript(url: URL): Promise<boolean> {
  const script = Object.assign(document.createElement('script'), { src: url.href })
  return new Promise<boolean>((resolve) => {
    script.addEventListener('load', () => resolve(true))
    script.addEventListener('error', () => resolve(false))
    document.documentElement.append(script)
  }).finally(() => script.remove())
}

/** The worker file holds the engine, and offers it to a page that loads it as a script. */
export async function loadPageEngine(url: URL): Promise<PageEngine> {
  const offered = () => (globalThis as { [PAGE_ENGINE]?: PageEngine })[PAGE_ENGINE]
  // Without a worker the folder does not matter, so the copy beside the script will do.
  for (const candidate of [url, besideScript(WORKER_FILE)])
    if (candidate && !offered()) await loadScript(candidate)
  const engine = offered()
  if (!engine) throw missingWorker(url, 'could not be loaded')
  if (engine.version !== VERSION) throw otherRelease(url, engine.version)
  return engine
}
