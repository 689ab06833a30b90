// Gets a tablemock worker of this release running for the page, and never in the place of another worker.
import { detailsOf } from '../../host/error.ts'
import { send, type Greeting } from '../../host/messages.ts'
import { VERSION } from '../../host/protocol.ts'
import { within } from '../../host/wait.ts'
import { readSettings, withSettings } from '../../host/worker-url.ts'
import { fetchPast } from '../intercept.ts'
import { folderOf, missingWorker, otherRelease } from './files.ts'

/** A test runner that blocks workers may leave `register` pending for ever. */
const REGISTER_MS = 10_000
/** Another project's worker never answers. */
const STRANGER_MS = 2000

const HANDOVER_MS = 2000

/** No worker can run here; the message says why. */
export class NoWorker extends Error {
  /** Whether the developer could change that, and so should hear of it. */
  isAvoidable: boolean

  constructor(reason: string, isAvoidable = false) {
    super(reason)
    this.isAvoidable = isAvoidable
  }
}

export interface Registered {
  registration: ServiceWorkerRegistration
  worker: ServiceWorker
  greeting: Greeting
  warning?: string
}

/** With `offline` undefined, a worker is accepted either way. */
export async function register(
  script: URL,
  wanted: { bases: string[]; offline?: boolean },
): Promise<Registered> {
  const scope = folderOf(script)
  const existing = await findRegistration()
  const current = existing?.installing ?? existing?.active ?? existing?.waiting
  const currentUrl = current && new URL(current.scriptURL)
  // A worker with a wider scope gives way to this one without being replaced.
  const isInTheWay =
    existing && currentUrl && (existing.scope.length >= scope.length || !location.href.startsWith(scope))
  let { bases, offline = false } = wanted
  if (isInTheWay) {
    const isOurs = currentUrl.pathname === script.pathname
    const known = readSettings(currentUrl, existing.scope)
    offline = wanted.offline ?? known.offline
    const suffices = wanted.bases.every((base) => known.bases.includes(base)) && known.offline === offline
    const found = await greet(existing, isOurs ? REGISTER_MS : STRANGER_MS)
    if (found && (found.greeting.embedded || (suffices && (isOurs || found.greeting.version === VERSION))))
      return sameRelease(found)
    if (!found && !isOurs) {
      const fix = "Add importScripts('tablemock-sw.js') to it, or unregister it in the developer tools"
      throw new NoWorker(
        `${currentUrl.href} is this page's service worker, and was left in place. ${fix}`,
        true,
      )
    }
    bases = [...known.bases, ...bases]
    if (!isOurs) script = new URL(currentUrl.pathname, currentUrl)
  } else if (!location.href.startsWith(scope)) {
    throw new NoWorker(
      `${script.href} can only serve pages under ${scope}. Serve it from a folder above this page`,
      true,
    )
  }
  const installed = await install(script, withSettings(script, folderOf(script), { bases, offline }))
  if (!installed) return register(script, wanted)
  const isDisplacing = !isInTheWay && currentUrl && !currentUrl.pathname.includes('tablemock')
  const fix = "To keep it, add importScripts('tablemock-sw.js') to it and make it the workerUrl."
  const warning = `tablemock's worker serves the pages under ${scope} from now on, in place of ${currentUrl?.href}. ${fix}`
  return { ...(await sameRelease(installed)), warning: isDisplacing ? warning : undefined }
}

async function findRegistration(): Promise<ServiceWorkerRegistration | undefined> {
  try {
    if (!navigator.locks || !/^https?:$/.test(location.protocol))
      throw new Error('they need https or localhost')
    return await navigator.serviceWorker.getRegistration()
  } catch (error) {
    throw new NoWorker(`Service workers are not available here (${detailsOf(error).message})`)
  }
}

/** Undefined if another worker got the scope first, which this one then refuses to replace. */
async function install(script: URL, url: URL): Promise<Registered | undefined> {
  let reason = 'it did not start'
  try {
    const registration = await within(REGISTER_MS, navigator.serviceWorker.register(url))
    const other = registration?.waiting ?? registration?.active
    if (other && new URL(other.scriptURL).pathname !== script.pathname) {
      if (registration?.installing) await within(REGISTER_MS, reaches(registration.installing, 'installed'))
      if (!registration?.installing) return undefined
    }
    const found = registration && (await greet(registration, REGISTER_MS))
    if (found) return found
  } catch (error) {
    reason = detailsOf(error).message ?? reason
  }
  const file = await fetchPast(script, { cache: 'no-store' }).catch(() => undefined)
  if (file && !file.ok) throw missingWorker(script, `answered ${file.status}`)
  if (file?.headers.get('content-type')?.includes('html'))
    throw missingWorker(script, 'answered with an HTML page')
  throw new NoWorker(`The service worker could not be registered (${reason})`, true)
}

/** Waits for the registration's newest worker, and asks what it is. */
async function greet(
  registration: ServiceWorkerRegistration,
  patience: number,
): Promise<Registered | undefined> {
  const hello = (worker: ServiceWorker) =>
    within(patience, send<Greeting>(worker, { tablemock: 'greet', args: [] }))
  const newest = registration.installing ?? registration.waiting ?? registration.active
  // The app's own worker may wait for its tabs to close; until then, the active one answers.
  if (
    newest &&
    newest !== registration.active &&
    registration.active &&
    (await hello(newest))?.embedded !== false
  ) {
    const greeting = await hello(registration.active)
    return greeting && { registration, worker: registration.active, greeting }
  }
  if (newest) await within(REGISTER_MS, reaches(newest, 'installed'))
  // A request that is still open holds the handover back. The active worker serves until it comes.
  if (newest) await within(registration.active ? HANDOVER_MS : REGISTER_MS, reaches(newest, 'activating'))
  const worker = registration.active
  const greeting = worker && (await hello(worker))
  return worker && greeting ? { registration, worker, greeting } : undefined
}

function reaches(worker: ServiceWorker, state: ServiceWorkerState): Promise<void> {
  const states = ['parsed', 'installing', 'installed', 'activating', 'activated', 'redundant']
  return new Promise((resolve) => {
    const check = () => states.indexOf(worker.state) >= states.indexOf(state) && resolve()
    worker.addEventListener('statechange', check)
    check()
  })
}

async function sameRelease(found: Registered): Promise<Registered> {
  if (found.greeting.version === VERSION) return found
  // The file may have been copied again since the browser last looked.
  await found.registration.update().catch(() => undefined)
  const updated = (await greet(found.registration, REGISTER_MS)) ?? found
  if (updated.greeting.version === VERSION) return updated
  throw otherRelease(new URL(updated.worker.scriptURL), updated.greeting.version)
}
