// Which pages are alive. Each holds a Web Lock, so the list survives a stop of the worker, needs no heartbeat,
// and loses a page the moment it closes.
import type { Location } from '../host/protocol.ts'
import { Tab } from './tab.ts'

declare const self: ServiceWorkerGlobalScope

export interface Found {
  tab: Tab
  id: number
  location: Location
}

export class Tabs {
  /** Every base URL that some page may be using. */
  readonly bases: Set<string>
  #tabs = new Map<string, Tab>()
  #recovery: Promise<void> | undefined
  #recovered = false

  constructor(bases: string[]) {
    this.bases = new Set(bases)
    // Some browsers do not let a worker use locks while its script is first being run.
    setTimeout(() => void this.#recover())
  }

  lockOf(clientId: string): string {
    return `tablemock ${self.registration.scope} ${clientId}`
  }

  isLocked(clientId: string): Promise<boolean> {
    return navigator.locks.request(
      this.lockOf(clientId),
      { mode: 'shared', ifAvailable: true },
      (lock) => !lock,
    )
  }

  /** The page that sent a message, which holds its lock by now. */
  async of(client: Client): Promise<Tab> {
    const tab = this.#add(client)
    await tab.restore()
    return tab
  }

  isKnownToIgnore(clientId: string, url: string): boolean {
    const tab = this.#tabs.get(clientId)
    return tab ? tab.isRestored && !tab.locate(url) : this.#recovered && this.#tabs.size === 0
  }

  /** The API that answers a client's request. Without a client, the request is a navigation. */
  async find(clientId: string, url: string): Promise<Found | undefined> {
    if (!this.#tabs.has(clientId)) await this.#recover()
    const own = this.#tabs.get(clientId)
    // A frame or a web worker borrows the newest page's API. Another top-level page may be another project.
    if (!own && clientId && (await self.clients.get(clientId))?.frameType === 'top-level') return undefined
    for (const tab of own ? [own] : [...this.#tabs.values()].toReversed()) {
      await tab.restore()
      const found = tab.locate(url)
      if (found) return { tab, ...found }
    }
    return undefined
  }

  #add(client: Client): Tab {
    const known = this.#tabs.get(client.id)
    if (known) return known
    const tab = new Tab(client, this.bases)
    this.#tabs.set(client.id, tab)
    void navigator.locks.request(this.lockOf(client.id), { mode: 'shared' }, () => {
      this.#tabs.delete(client.id)
      tab.close()
    })
    return tab
  }

  #recover(): Promise<void> {
    return (this.#recovery ??= this.#findLivePages().finally(() => (this.#recovered = true)))
  }

  async #findLivePages(): Promise<void> {
    const prefix = this.lockOf('')
    const { held = [] } = await navigator.locks.query()
    for (const { name, mode } of held) {
      const client =
        mode === 'exclusive' &&
        name?.startsWith(prefix) &&
        (await self.clients.get(name.slice(prefix.length)))
      if (client) void this.#add(client).restore()
    }
  }
}
