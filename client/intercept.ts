// Catches a page's own fetch and XHR. With a service worker they only wait here until the API is ready; without
// one they are answered here. Any other request goes on untouched, in the same turn.

import { abortable } from '../host/wait.ts'
import type { Instance } from './instance.ts'
import { fetchFollowing } from './redirect.ts'
import { createRequest, snapshot } from './request.ts'
import { patchXhr, type Claim } from './xhr.ts'

const instances = new Set<Instance>()
let patchedFetch: typeof fetch | undefined
let innerFetch: typeof fetch | undefined

export function intercept(instance: Instance): void {
  instances.add(instance)
  // A test may have put back the fetch from before the patch.
  if (!patchedFetch || globalThis.fetch === innerFetch) patchFetch()
  if (typeof XMLHttpRequest !== 'undefined') patchXhr(claim, throughWorker)
}

export function release(instance: Instance): void {
  instances.delete(instance)
  if (instances.size > 0 || globalThis.fetch !== patchedFetch || !innerFetch) return
  globalThis.fetch = innerFetch
  patchedFetch = innerFetch = undefined
}

export const intercepting = (): Instance[] => [...instances]

/** Fetches without waiting for an API or being answered by one in this page. */
export const fetchPast: typeof fetch = (input, init) => (innerFetch ?? globalThis.fetch)(input, init)

/** The API that must see a request first, if there is one. */
export const claim = (spelt: string): Claim | undefined =>
  bestFit(
    spelt,
    (instance) => instance.pending !== undefined || (instance.mode === 'page' && instance.isAnswering),
  )

/** The API whose worker will see a request. */
const throughWorker = (spelt: string) => bestFit(spelt, (instance) => instance.mode === 'worker')

function bestFit(spelt: string, applies: (instance: Instance) => boolean): Claim | undefined {
  let best: Claim | undefined
  for (const instance of intercepting().filter(applies)) {
    const url = instance.resolve(spelt)
    const location = instance.locate(url)
    if (location && location.target.length <= (best?.location.target.length ?? Infinity))
      best = { instance, location, url }
  }
  return best
}

function patchFetch(): void {
  const inner = (innerFetch = globalThis.fetch)
  const patched: typeof fetch = (input, init) => {
    const given = typeof input === 'object' && 'url' in input ? input : undefined
    const spelt = given?.url ?? String(input)
    const found = claim(spelt)
    const served = found ?? throughWorker(spelt)
    if (!served) return inner(input, init)
    const { instance, location, url } = served
    const signal = init?.signal ?? given?.signal
    // A Request may serve as `init`, and has nothing to spread.
    const kept =
      !init || init instanceof Request
        ? init
        : { ...init, headers: copyOf(init.headers), body: snapshot(init.body) }
    const again = () => patched(given ?? url, kept)
    if (!found) {
      // Clearing site data removes the worker, and leaves its requests unanswered or with the network.
      const sent = abortable(inner(input, init), instance.workerLoss)
      const settle = () => (instance.isRecovering && !given?.bodyUsed ? again() : sent)
      return sent.then(settle, settle)
    }
    if (instance.pending) return abortable(instance.pending, signal).then(again)
    return createRequest(given ?? url, kept).then((request) =>
      fetchFollowing(instance, request, location, signal),
    )
  }
  globalThis.fetch = patchedFetch = patched
}

/** Not through `new Headers`, which would throw where fetch rejects. */
const copyOf = (headers?: HeadersInit) =>
  headers && (Symbol.iterator in Object(headers) ? [...(headers as Headers)] : { ...headers })
