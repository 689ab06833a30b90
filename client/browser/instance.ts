import { problem, type TableMockError } from '../../host/error.ts'
import type { Mount } from '../../host/messages.ts'
import {
  channelName,
  type Backend,
  type Bytes,
  type Change,
  type Config,
  type Location,
  type Opened,
  type Opening,
  type Spec,
} from '../../host/protocol.ts'
import { locate, toCall, toResponse } from '../../host/wire.ts'
import { Instance } from '../instance.ts'
import { fetchPast, intercepting, release } from '../intercept.ts'
import type { Options } from '../types/index.ts'
import { folderOf, loadPageEngine } from './files.ts'
import { CLEARED, Link, releaseLocks } from './link.ts'
import { NoWorker, register } from './register.ts'
import { remoteBackend } from './remote.ts'

type Occasion = 'open' | 'reconnect' | 'cleared'

let nextId = 0

/** An API in a page. Its engine is in the worker; or in the page, with or without a worker relaying to it. */
export class BrowserInstance extends Instance {
  readonly id = nextId++
  link: Link | undefined
  #script: URL
  #spec: Spec | undefined
  #local: Backend | undefined
  #remote = remoteBackend(() => this.link as Link, this.id, this.bases)
  #loss = new AbortController()
  #channel: BroadcastChannel | undefined

  constructor(bases: string[], script: URL) {
    super(bases)
    this.#script = script
  }

  locate(url: string): Location | undefined {
    return locate(url, this.bases)
  }

  resolve(url: string): string {
    return URL.canParse?.(url, document.baseURI) === false ? url : new URL(url, document.baseURI).href
  }

  async network(request: Request): Promise<Response> {
    // The page's own fetch would come back through the worker.
    if (!this.link) return fetchPast(request)
    return toResponse(await this.link.call('network', await toCall(request, { base: '', target: '' })))
  }

  override get isRecovering(): boolean {
    return this.pending !== undefined && !navigator.serviceWorker.controller
  }

  /** What the worker needs to serve this API; undefined before it has started. */
  get mount(): Mount | undefined {
    if (!this.#spec || !this.backend) return undefined
    const spec = this.backend === this.#remote ? { ...this.#spec, config: this.#config } : undefined
    return { id: this.id, bases: this.bases, paused: this.settings.paused, spec }
  }

  /** A failure leaves an API that was running as it was. */
  async open(source: Promise<Bytes>, options: Options, script: URL): Promise<void> {
    const [wasRunning, formerScript, formerLink] = [this.backend !== undefined, this.#script, this.link]
    this.#script = script
    try {
      const opened = await this.start(options, async (config) => {
        const [bytes, connected] = await Promise.allSettled([source, this.#connect('open')])
        if (bytes.status === 'rejected') throw bytes.reason
        if (connected.status === 'rejected') throw connected.reason
        const suffix = options.persist === false ? undefined : this.#storageSuffix()
        return this.#openBackend({ source: bytes.value, suffix, config }, options.reset ? 'afresh' : 'open')
      })
      this.#follow(opened)
    } catch (error) {
      if (wasRunning) this.#script = formerScript
      if (wasRunning && this.link?.registered.worker !== formerLink?.registered.worker)
        await this.#resume('reconnect')
      throw error
    }
    this.events.emit('settings', undefined)
  }

  /** Finds a worker again after the page's was replaced or removed, or the page came back from the cache. */
  reconnect(): Promise<void> {
    const wasCleared = !navigator.serviceWorker.controller
    const done = this.enqueue(async () => this.backend && this.#resume(wasCleared ? 'cleared' : 'reconnect'))
    if (wasCleared) this.#loss.abort(new TypeError('Failed to fetch'))
    return done
  }

  async #resume(occasion: Occasion): Promise<void> {
    if (!this.#spec) return
    await this.#connect(occasion)
    await this.#openBackend({ ...this.#spec, config: this.#config }, 'resume')
  }

  stop(): Promise<void> {
    return this.enqueue(async () => {
      const { link } = this
      const wasRunning = this.backend !== undefined
      this.backend = this.link = undefined
      this.#channel?.close()
      this.events.emit('settings', undefined)
      await this.#local?.close()
      if (!link || !wasRunning) return
      await link.retry('unmount', this.id).catch(() => undefined)
      if (intercepting().some((other) => (other as BrowserInstance).link)) return
      releaseLocks()
      if (!link.registered.greeting.embedded) await link.registered.registration.unregister()
    }).finally(() => this.backend ?? this.pending ?? release(this))
  }

  protected override async apply(config: Config): Promise<void> {
    await super.apply(config)
    if (this.backend === this.#local) await this.#mountRelay(config)
  }

  /** The options in force, with the faults' counters where they stand. */
  get #config(): Config {
    return { ...this.settings.toConfig(this.events.has('request')), counters: this.counters }
  }

  /** Has the worker, if there is one, relay to the engine in this page. */
  async #mountRelay({ paused }: Config): Promise<void> {
    await this.link?.retry('mount', { id: this.id, bases: this.bases, paused })
  }

  async #connect(occasion: Occasion): Promise<void> {
    const { mode } = this.settings.options
    // Only `initialize` changes this, or two tabs that disagree would replace the worker in turn for ever.
    const offline =
      occasion === 'open' ? intercepting().some((one) => one.settings.options.offline) : undefined
    try {
      if (mode === 'page') return await this.#leaveWorker()
      if (occasion === 'cleared') throw new NoWorker(CLEARED, true)
      const link = new Link(await register(this.#script, { bases: this.bases, offline }))
      await link.connect()
      this.link = link
      this.mode = 'worker'
      if (this.#loss.signal.aborted) this.#loss = new AbortController()
      this.workerLoss = this.#loss.signal
      if (link.registered.warning) this.events.warn(link.registered.warning)
      const { embedded, bases } = link.registered.greeting
      const forgotten = this.bases.find((base) => !bases.includes(base))
      if (embedded && forgotten) {
        const fix = `self.tablemockOptions = { baseUrl: '${forgotten}' } before importScripts`
        this.events.warn(
          `Your service worker forgets this baseUrl when the browser restarts it. Write ${fix}.`,
        )
      }
    } catch (error) {
      if (!(error instanceof NoWorker)) throw error
      if (mode === 'worker' && occasion === 'open')
        throw problem(
          'options.mode',
          `${error.message}.`,
          "Or use mode: 'auto', which falls back to the page.",
        )
      if (error.isAvoidable) this.events.warn(`${error.message}. Until then, the API runs in the page.`)
      await this.#leaveWorker()
    }
  }

  async #leaveWorker(): Promise<void> {
    if (this.link?.isInControl) await this.link.retry('unmount', this.id).catch(() => undefined)
    this.link = undefined
    this.mode = 'page'
    if (this.backend === this.#remote) this.backend = undefined
  }

  async #openBackend(spec: Spec, opening: Opening): Promise<Opened> {
    // Rows in memory must outlive the worker, and the user's generators cannot leave the page.
    const staysInPage =
      !this.link || spec.suffix === undefined || this.settings.options.generators !== undefined
    const backend = staysInPage
      ? (this.#local ??= (await loadPageEngine(this.#engineFile())).createBackend(this))
      : this.#remote
    try {
      const opened = await backend.open(spec, opening)
      if (staysInPage) await this.#mountRelay(spec.config)
      else await this.#local?.close()
      this.backend = backend
      this.#spec = spec
      return opened
    } catch (error) {
      if ((error as TableMockError).code !== 'no_storage') throw error
      this.events.warn('IndexedDB is not available here, so the data stays in memory and is lost on reload.')
      return this.#openBackend({ ...spec, suffix: undefined }, opening)
    }
  }

  /** `workerUrl` may name the app's own worker, which is not for a page to run. */
  #engineFile(): URL {
    const greeting = this.link?.registered.greeting
    return greeting?.embedded ? new URL(greeting.script) : this.#script
  }

  /** Keeps apart the databases of apps that share an origin. */
  #storageSuffix(): string {
    const scope = new URL(this.link?.registered.registration.scope ?? folderOf(this.#script))
    const path = location.href.startsWith(scope.href) ? scope.pathname : '/'
    return path === '/' ? '' : `@${path}`
  }

  /** Listens for writes to the stored database, from this tab and from the others. */
  #follow({ storage, fingerprint }: Opened): void {
    this.#channel?.close()
    this.#channel = storage === null ? undefined : new BroadcastChannel(channelName(storage))
    this.#channel?.addEventListener('message', ({ data }: MessageEvent<Change>) => {
      if (data.fingerprint === fingerprint) return this.notify({ type: 'change', ...data })
      // The message may be a late one from the source before this one, so the engine checks.
      this.run('resume').catch(
        (error: TableMockError) => error.code === 'outdated' && this.events.warn(error.message),
      )
    })
  }
}
