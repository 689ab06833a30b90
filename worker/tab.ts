import { TableMockError } from '../host/error.ts'
import { LINE, send, type Args, type Mount, type PageApi, type Result } from '../host/messages.ts'
import type { Call, Config, Location, Network, Opened, Opening, Page } from '../host/protocol.ts'
import { Session } from '../host/session.ts'
import { abortable } from '../host/wait.ts'
import { hasBody, locate, toResponse } from '../host/wire.ts'
import { Replays } from './replays.ts'

/** A live page, with each API that it has initialized. */
export class Tab {
  isRestored = false
  #client: Client
  #knownBases: Set<string>
  #mounts = new Map<number, Mount>()
  #sessions = new Map<number, Session>()
  #restoring: Promise<void> | undefined
  #replays = new Replays((...args) => this.#tell('noteWrite', ...args))
  #line = new MessageChannel()
  #life = new AbortController()
  /** Ends a moment after the page's life, by when a request for one of its handlers has had its 500. */
  #grace = new AbortController()

  constructor(client: Client, knownBases: Set<string>) {
    this.#client = client
    this.#knownBases = knownBases
    client.postMessage({ tablemock: LINE, args: [] }, [this.#line.port2])
  }

  /** Asks the page what an earlier run of the worker knew. */
  restore(): Promise<void> {
    return (this.#restoring ??= this.#ask('recall')
      .then(({ mounts, writes }) => {
        this.#replays.expect(writes)
        for (const mount of mounts) {
          this.mount(mount)
          if (mount.spec) this.session(mount.id).adopt(mount.spec)
        }
      })
      // The page has closed, and needs nothing.
      .catch(() => undefined)
      .then(() => void (this.isRestored = true)))
  }

  mount(mount: Mount): void {
    if (!mount.spec) this.unmount(mount.id)
    this.#mounts.set(mount.id, mount)
    for (const base of mount.bases) this.#knownBases.add(base)
  }

  unmount(id: number): void {
    void this.#sessions.get(id)?.close()
    this.#sessions.delete(id)
    this.#mounts.delete(id)
  }

  async open(mount: Required<Mount>, opening: Opening): Promise<Opened> {
    const session = this.session(mount.id)
    const opened = await session.open(mount.spec, opening)
    if (this.#life.signal.aborted) void session.close()
    this.mount(mount)
    return opened
  }

  async configure(id: number, config: Config): Promise<void> {
    await this.session(id).configure(config)
    const mount = this.#mounts.get(id)
    if (mount) mount.paused = config.paused
  }

  session(id: number): Session {
    const session = this.#sessions.get(id) ?? new Session(this.#page(id), 'worker')
    this.#sessions.set(id, session)
    return session
  }

  /** The API whose base URL fits best. */
  locate(url: string): { id: number; location: Location } | undefined {
    const location = locate(
      url,
      [...this.#mounts.values()].flatMap((mount) => mount.bases),
    )
    const mount =
      location && [...this.#mounts.values()].findLast(({ bases }) => bases.includes(location.base))
    return mount && !mount.paused ? { id: mount.id, location } : undefined
  }

  answer(id: number, call: Call, network: Network, signal: AbortSignal): Promise<Response> {
    const answer = () => this.#answer(id, call, network, signal)
    return hasBody(call.method) ? this.#replays.guard(call, answer) : answer()
  }

  async #answer(id: number, call: Call, network: Network, signal: AbortSignal): Promise<Response> {
    if (!this.#mounts.get(id)?.spec) return toResponse(await this.#ask('answer', id, call))
    // A waiting request would keep the worker from being updated after its page has gone.
    return abortable(this.session(id).answer(call, network, signal), this.#grace.signal)
  }

  close(): void {
    this.#life.abort(new TableMockError({ message: 'The page that has this route has been closed.' }))
    setTimeout(() => this.#grace.abort(), 1000)
    for (const id of this.#sessions.keys()) this.unmount(id)
  }

  #page(id: number): Page {
    return {
      notify: (notice) => this.#tell('notify', id, notice),
      handle: async (call) => toResponse(await this.#ask('handle', id, call)),
    }
  }

  #tell<K extends keyof PageApi>(method: K, ...args: Args<PageApi, K>): void {
    this.#line.port1.postMessage({ tablemock: method, args })
  }

  #ask<K extends keyof PageApi>(method: K, ...args: Args<PageApi, K>): Result<PageApi, K> {
    return abortable(send(this.#client, { tablemock: method, args }), this.#life.signal)
  }
}
