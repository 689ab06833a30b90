// The page's line to the service worker, which the browser may stop, replace or remove at any time.
import { TableMockError } from '../../host/error.ts'
import {
  isMessage,
  LINE,
  receive,
  send,
  type Args,
  type PageApi,
  type Result,
  type Served,
  type WorkerApi,
} from '../../host/messages.ts'
import { sleep, within } from '../../host/wait.ts'
import { NoWorker, type Registered } from './register.ts'

const WATCH_MS = 500
const CLAIM_MS = 5000

/** From then on, Chromium keeps the page's locks apart from those of a new worker. */
export const CLEARED = 'Site data was cleared. Reload to get the service worker back'

let tickets = 0
/** The locks that this page holds, each with the function that lets it go. */
const locks = new Map<string, Promise<() => void>>()

/** Answers the worker's calls. */
export function listen(api: Served<PageApi>): void {
  const dispatch = ({ data, ports: [port] }: MessageEvent) => {
    if (!isMessage(data)) return
    if (data.tablemock === LINE && port) port.onmessage = dispatch
    else void receive(api, data, port)
  }
  navigator.serviceWorker.addEventListener('message', dispatch)
  navigator.serviceWorker.startMessages()
}

/** Tells the worker that this page is gone, as closing it would. */
export function releaseLocks(): void {
  for (const lock of locks.values()) void lock.then((release) => release())
  locks.clear()
}

export class Link {
  readonly registered: Registered

  constructor(registered: Registered) {
    this.registered = registered
  }

  /** Whether the page's requests still go to this link's worker. */
  get isInControl(): boolean {
    return navigator.serviceWorker.controller === this.registered.worker
  }

  async connect(): Promise<void> {
    const { lock } = this.registered.greeting
    if (!locks.has(lock)) {
      locks.set(
        lock,
        new Promise((held) => void navigator.locks.request(lock, () => new Promise<void>(held))),
      )
    }
    const [isSeen] = await Promise.all([
      locks.get(lock)?.then(() => this.retry('seesLock')),
      this.#takeControl(),
    ])
    if (!isSeen) throw new NoWorker(CLEARED, true)
  }

  /** A first visit and a hard reload both leave the page without a controller. */
  async #takeControl(): Promise<void> {
    if (this.isInControl) return
    const changed = new Promise((resolve) =>
      navigator.serviceWorker.addEventListener('controllerchange', resolve, { once: true }),
    )
    await this.retry('claim')
    if (!this.isInControl) await within(CLAIM_MS, changed)
    if (!this.isInControl) throw new NoWorker('The service worker could not take control of this page', true)
  }

  /** Rejects with the code `interrupted` if the worker stops before it answers. */
  call<K extends keyof WorkerApi>(method: K, ...args: Args<WorkerApi, K>): Result<WorkerApi, K> {
    const ticket = ++tickets
    const done = new AbortController()
    const answer = (async () => send(this.#worker, { tablemock: method, args, ticket }))()
    return Promise.race([answer, this.#watch(ticket, done.signal)]).finally(() => done.abort()) as Result<
      WorkerApi,
      K
    >
  }

  /** For calls that do no harm if they happen twice. */
  async retry<K extends keyof WorkerApi>(method: K, ...args: Args<WorkerApi, K>): Result<WorkerApi, K> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.call(method, ...args)
      } catch (error) {
        if ((error as TableMockError).code !== 'interrupted' || attempt === 3) throw error
      }
    }
  }

  get #worker(): ServiceWorker {
    const { worker, registration } = this.registered
    return worker.state === 'redundant' ? (registration.active ?? worker) : worker
  }

  // A stopped worker drops its calls without a word. Two "no"s in a row rule out an answer on its way.
  async #watch(ticket: number, signal: AbortSignal): Promise<never> {
    for (let denials = 0; denials < 2;) {
      await sleep(WATCH_MS, signal)
      const ask = () =>
        within(WATCH_MS, send<boolean>(this.#worker, { tablemock: 'isWorkingOn', args: [ticket] }))
      // No answer means busy, as with a long seed.
      denials = this.#worker.state === 'redundant' || (await ask()) === false ? denials + 1 : 0
    }
    const message =
      'The browser stopped the service worker during this call. It either took effect whole or not at all.'
    throw new TableMockError({ code: 'interrupted', message })
  }
}
