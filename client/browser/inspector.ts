// Shows and hides the inspector. Its code is in a file of its own, which is loaded only when it is asked for.
import { INSPECTOR, VERSION, type Exchange } from '../../host/protocol.ts'
import { createHandle } from '../handle.ts'
import type { Inspector, InspectorFile } from '../inspector/inspector.tsx'
import type { Instance } from '../instance.ts'
import { besideScript, COPY, loadScript } from './files.ts'

declare const TABLEMOCK_SCRIPT_TAG: boolean

const FILE = 'tablemock-inspector.js'
const inspectors = new WeakMap<Instance, Promise<Inspector | void> | undefined>()

/** Keeps the inspector in step with the option, from the call of `initialize` that `opening` belongs to. */
export function followInspector(
  instance: Instance,
  worker: URL,
  isWanted: boolean,
  opening: Promise<void>,
): void {
  const show = (isShown: boolean) => {
    const current = inspectors.get(instance)
    inspectors.set(instance, isShown ? (current ?? open(instance, worker)) : undefined)
    if (!isShown) void current?.then((inspector) => inspector?.close())
  }
  if (!inspectors.has(instance))
    instance.events.on('settings', () => show(instance.isRunning && !!instance.settings.options.inspector))
  // An inspector that is up stays until the new options have been accepted.
  show(isWanted || !!inspectors.get(instance))
  void inspectors.get(instance)?.then((inspector) => inspector?.watch(opening))
}

async function open(instance: Instance, worker: URL): Promise<Inspector | void> {
  const api = createHandle(instance)
  // The app's first requests may be answered before the file is here.
  const missed: Exchange[] = []
  const stopCollecting = api.on('request', (exchange) => missed.push(exchange))
  try {
    const file = await (TABLEMOCK_SCRIPT_TAG ? loadFile(worker) : import('../inspector/inspector.tsx'))
    return file.openInspector(instance, api, missed)
  } catch (error) {
    instance.events.warn(`The inspector could not be loaded: ${(error as Error).message}`)
  } finally {
    stopCollecting()
  }
}

async function loadFile(worker: URL): Promise<InspectorFile> {
  const offered = () => (globalThis as { [INSPECTOR]?: InspectorFile & { version: string } })[INSPECTOR]
  const urls = new Set([besideScript(FILE)?.href, new URL(FILE, worker).href])
  for (const url of urls) if (url && offered()?.version !== VERSION) await loadScript(new URL(url))
  const file = offered()
  if (file?.version === VERSION) return file
  throw new Error(`${FILE} is ${file ? 'from another release' : 'missing'}. ${COPY} to copy it.`)
}
