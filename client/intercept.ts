// Catches a page's own fetch and XHR. With a service worker they only wait here until the API is ready; without
// one they are answered here. Any other request goes on untouched, in the same turn.

import { abortable } from '../host/wait.ts'
import type { Instance } from './instance.ts'
import { createRequest } from './request.ts'
import { patchXhr, type Claim } from './xhr.ts'

const instances = new Set<Instance>()
let patchedFetch: typeof fetch | undefined
let innerFetch: typeof fetch | undefined

export function intercept(instance: Instance): void {
  instances.add(instance)
  // A test may have put back the fetch from before the patch.
  if (!patchedFetch || globalThis.fetch === innerFetch) patchFetch()
  if (typeof XMLHttpRequest !== 'undefined') patchXhr(claim)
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
export function claim(spelt: string): Claim | undefined {
  let best: Claim | undefined
  for (const instance of instances) {
    if (!instance.pending && (instance.mode === 'worker' || !instance.isAnswering)) continue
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
    if (!found) {
      const sent = inner(input, init)
      const viaWorker = intercepting().find((one) => one.mode === 'worker' && one.locate(one.resolve(spelt)))
      if (!viaWorker || given?.bodyUsed) return sent
      // Clearing site data removes the worker a moment before the page hears of it.
      const again = () => (viaWorker.isRecovering ? patched(input, init) : sent)
      return sent.then(again, again)
    }
    const { instance, location, url } = found
    const signal = init?.signal ?? given?.signal
    if (instance.pending) return abortable(instance.pending, signal).then(() => patched(input, init))
    return createRequest(given ?? url, init).then((request) => instance.fetch(request, location, signal))
  }
  globalThis.fetch = patchedFetch = patched
}
