// XMLHttpRequest for URLs under a base URL. The prototype is patched, not the constructor, so that an object
// made before the API was ready can still be answered, and every other request stays native.
import type { Location } from '../host/protocol.ts'
import { hasBody } from '../host/wire.ts'
import type { Instance } from './instance.ts'
import { fetchFollowing } from './redirect.ts'
import { createRequest, snapshot } from './request.ts'
import { deliver, dispatch, forget, show } from './xhr-response.ts'

export interface Claim {
  instance: Instance
  location: Location
  url: string
}

interface Opened {
  method: string
  url: string
  isAsync: boolean
  args: unknown[]
  headers: [string, string][]
  /** Set from `send` until the request ends or goes native. */
  flight?: AbortController
}

const opened = new WeakMap<XMLHttpRequest, Opened>()
const patched = new WeakSet<XMLHttpRequest>()

type Find = (url: string) => Claim | undefined

export function patchXhr(claim: Find, throughWorker: Find): void {
  const { prototype } = XMLHttpRequest
  if (patched.has(prototype)) return
  patched.add(prototype)
  const { open, setRequestHeader, send, abort } = prototype

  prototype.open = function (this: XMLHttpRequest, ...args: [string, string | URL, boolean?]) {
    opened.get(this)?.flight?.abort()
    forget(this)
    opened.set(this, {
      method: args[0].toUpperCase(),
      url: String(args[1]),
      isAsync: args[2] !== false,
      args,
      headers: [],
    })
    Reflect.apply(open, this, args)
  }

  prototype.setRequestHeader = function (name, value) {
    setRequestHeader.call(this, name, value)
    opened.get(this)?.headers.push([name, value])
  }

  const sendNatively = (xhr: XMLHttpRequest, body: Parameters<typeof send>[0], url = '') => {
    // A request that a removed worker had would never end.
    const loss = throughWorker(url)?.instance.workerLoss
    const end = () => abort.call(xhr)
    loss?.addEventListener('abort', end)
    if (loss) xhr.addEventListener('loadend', () => loss.removeEventListener('abort', end), { once: true })
    send.call(xhr, body)
  }

  prototype.send = function (given) {
    const state = opened.get(this)
    // The engine cannot answer a synchronous request from within the page that it blocks.
    const url = state?.isAsync && claim(state.url)?.url
    if (!url) return sendNatively(this, given, state?.url)
    const body = snapshot(given)
    const flight = (state.flight = new AbortController())
    const timer = this.timeout > 0 ? setTimeout(() => fail(this, state, 'timeout'), this.timeout) : undefined
    const proceed = async () => {
      let found = claim(url)
      for (; found?.instance.pending; found = claim(url)) await found.instance.pending
      if (flight.signal.aborted) return
      if (!found) {
        state.flight = undefined
        // Firefox decides at `open` whether a worker sees the request, and there was none then.
        Reflect.apply(open, this, state.args.with(1, url))
        for (const header of state.headers) setRequestHeader.apply(this, header)
        return sendNatively(this, body, url)
      }
      dispatch(this, 'loadstart')
      const { method, headers } = state
      const request = await createRequest(found.url, {
        method,
        headers,
        body: hasBody(method) ? (body as BodyInit) : null,
      })
      const response = await fetchFollowing(found.instance, request, found.location, flight.signal)
      const bytes = await response.arrayBuffer()
      if (flight.signal.aborted) return
      state.flight = undefined
      deliver(this, response, bytes, body != null)
    }
    proceed()
      .catch(() => flight.signal.aborted || fail(this, state, 'error'))
      .finally(() => clearTimeout(timer))
  }

  prototype.abort = function () {
    const state = opened.get(this)
    if (!state?.flight) return abort.call(this)
    fail(this, state, 'abort')
    if (opened.get(this) === state) show(this, { readyState: XMLHttpRequest.UNSENT })
  }
}

function fail(xhr: XMLHttpRequest, state: Opened, reason: 'abort' | 'timeout' | 'error'): void {
  if (!state.flight || opened.get(xhr) !== state) return
  state.flight.abort()
  state.flight = undefined
  show(xhr, { readyState: XMLHttpRequest.DONE })
  for (const type of ['readystatechange', reason, 'loadend']) dispatch(xhr, type)
}
