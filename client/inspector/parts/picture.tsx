import type { VNode } from 'preact'
import { useState } from 'preact/hooks'

/** Only pictures that are in the row itself are drawn: a row must not make the inspector call a server. */
export const isPicture = (value: unknown): value is string =>
  typeof value === 'string' && value.startsWith('data:image/')

/** A thumbnail; `fallback` where the picture is broken, or the page's policy forbids data URLs. */
export function Picture({ url, fallback = null }: { url: string; fallback?: VNode | null }) {
  const [refused, setRefused] = useState<string>()
  return refused === url ? (
    fallback
  ) : (
    <img class="picture" src={url} alt="Picture" onError={() => setRefused(url)} />
  )
}
