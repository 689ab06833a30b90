import { problem } from '../../host/error.ts'
import type { Bytes, Location } from '../../host/protocol.ts'
import { Session } from '../../host/session.ts'
import { locate } from '../../host/wire.ts'
import { toBase } from '../../host/worker-url.ts'
import { Instance } from '../instance.ts'
import { fetchPast, release } from '../intercept.ts'
import type { Options } from '../types/index.ts'

/** What relative URLs are relative to: jsdom's page, or localhost. */
const pageUrl = () => (globalThis.location?.protocol.startsWith('http') ? location.href : 'http://localhost/')

/** An API in Node, in memory. */
export class NodeInstance extends Instance {
  #isPath: boolean

  constructor(baseUrl = '/api') {
    if (!URL.canParse(baseUrl, pageUrl()))
      throw problem(
        'options.baseUrl',
        `${baseUrl} is not a URL.`,
        'Use a path such as "/api", or a whole URL.',
      )
    super([toBase(baseUrl, pageUrl())])
    this.#isPath = !URL.canParse(baseUrl)
  }

  /** A base URL that is only a path holds on localhost at any port, since Node has no origin of its own. */
  locate(url: string): Location | undefined {
    const [origin] = /^https?:\/\/localhost(:\d+)?(?=\/)/.exec(url) ?? []
    const onLocalhost =
      this.#isPath && origin ? this.bases.map((base) => toBase(new URL(base).pathname, origin)) : []
    return locate(url, [...this.bases, ...onLocalhost])
  }

  resolve(url: string): string {
    return URL.canParse(url, pageUrl()) ? new URL(url, pageUrl()).href : url
  }

  network(request: Request): Promise<Response> {
    return fetchPast(request)
  }

  /** Opening again with another source starts afresh; a bad source leaves the API as it was. */
  open(source: Promise<Bytes>, options: Options): Promise<void> {
    // Handled where it is awaited, which may be after it has failed.
    source.catch(() => undefined)
    return this.enqueue(async () => {
      const backend = this.backend ?? new Session(this, 'page')
      await this.start(options, async (config) =>
        backend.open({ source: await source, suffix: undefined, config }, 'open'),
      )
      this.backend = backend
    })
  }

  stop(): Promise<void> {
    release(this)
    return this.enqueue(async () => {
      await this.backend?.close()
      this.backend = undefined
    })
  }
}
