import { problem } from '../../host/error.ts'
import { toReply } from '../../host/wire.ts'
import { defaultBases, toBase } from '../../host/worker-url.ts'
import { createHandle } from '../handle.ts'
import { fetchPast, intercept, intercepting } from '../intercept.ts'
import { downloadSource, encodeSource, isUrl } from '../source.ts'
import type { Api, Options, Source } from '../types/index.ts'
import { findWorker, folderOf } from './files.ts'
import { followInspector } from './inspector.ts'
import { BrowserInstance } from './instance.ts'
import { listen, releaseLocks } from './link.ts'
import { keepAppFiles } from './offline.ts'

const instances = () => intercepting() as BrowserInstance[]
/** The latest call for each API. An earlier handle's `stop` must not end it, as in React's strict mode. */
const latest = new WeakMap<BrowserInstance, object>()
let isListening = false

/**
 * Starts answering requests under `baseUrl`. Requests made after this call wait until the API is ready, so
 * awaiting it is optional. Calling it again for the same `baseUrl` replaces the source and the options.
 */
export async function initialize(source: Source, options?: Options): Promise<Api> {
  options ??= {}
  if (typeof document === 'undefined') {
    throw problem(
      'initialize',
      'This build of tablemock needs a page.',
      'Call it in the browser only, or import it in Node.',
    )
  }
  // The engine reports options of the wrong type, once these defaults have found it.
  const text = (value: unknown) => (typeof value === 'string' && value !== '' ? value : undefined)
  const script = readUrl('workerUrl', () => findWorker(text(options.workerUrl)))
  const baseUrl = text(options.baseUrl)
  const folder = folderOf(script)
  const bases = baseUrl
    ? [readUrl('baseUrl', () => toBase(baseUrl, document.baseURI))]
    : defaultBases(document.baseURI.startsWith(folder) ? folder : new URL('/', document.baseURI).href)
  const instance =
    instances().find((known) => known.bases.join() === bases.join()) ?? new BrowserInstance(bases, script)
  const sourceUrl = isUrl(source) ? instance.resolve(String(source)) : undefined
  const bytes = sourceUrl === undefined ? encodeSource(source) : undefined
  // Under a base URL such as '/', the source's own URL would be answered by the API that it replaces.
  const download = (url: string) =>
    downloadSource(
      url,
      instance.locate(url) ? (input, init) => instance.network(new Request(input, init)) : fetchPast,
    )

  listenOnce()
  intercept(instance)
  const call = {}
  const former = latest.get(instance)
  latest.set(instance, call)
  const opening = instance.enqueue(() =>
    instance.open(bytes ? Promise.resolve(bytes) : download(sourceUrl ?? ''), options, script),
  )
  followInspector(instance, script, options.inspector === true, opening)
  await opening.catch((error: unknown) => {
    if (former && latest.get(instance) === call) latest.set(instance, former)
    throw error
  })
  if (options.offline) await keepAppFiles(instance, [script.href, sourceUrl ?? ''])
  return createHandle(instance, async () => (latest.get(instance) === call ? instance.stop() : undefined))
}

function readUrl<T>(option: 'baseUrl' | 'workerUrl', read: () => T): T {
  try {
    return read()
  } catch {
    throw problem(`options.${option}`, 'It is not a URL.', 'Use a path such as "/api", or a whole URL.')
  }
}

function listenOnce(): void {
  if (isListening || !('serviceWorker' in navigator)) return
  isListening = true
  const writes: number[] = []
  const find = (id: number) => instances().find((instance) => instance.id === id) as BrowserInstance
  const reconnect = (isNeeded: (instance: BrowserInstance) => boolean) => {
    for (const instance of instances())
      if (instance.link && isNeeded(instance)) instance.reconnect().catch(console.error)
  }
  try {
    listen({
      recall: () => ({
        mounts: instances().flatMap((instance) => (instance.link && instance.mount) ?? []),
        writes: writes.splice(0),
      }),
      noteWrite(mark, isUnderWay) {
        if (isUnderWay) writes.push(mark)
        else if (writes.includes(mark)) writes.splice(writes.indexOf(mark), 1)
      },
      notify: (id, notice) => find(id).notify(notice),
      handle: async (id, call) => toReply(await find(id).handle(call)),
      answer: async (id, call) => toReply(await find(id).answer(call)),
    })
    navigator.serviceWorker.addEventListener('controllerchange', () =>
      reconnect((instance) => !instance.link?.isInControl),
    )
  } catch {
    // A sandboxed frame may not touch navigator.serviceWorker, and runs in page mode.
    return
  }
  // A page in the back-forward cache is not alive, though it would keep its lock.
  addEventListener('pagehide', ({ persisted }) => persisted && releaseLocks())
  addEventListener('pageshow', ({ persisted }) => persisted && reconnect(() => true))
}
