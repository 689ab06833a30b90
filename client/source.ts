import { detailsOf, problem } from '../host/error.ts'
import type { Bytes } from '../host/protocol.ts'

export const isUrl = (source: unknown): source is string | URL =>
  typeof source === 'string' || Object.prototype.toString.call(source) === '[object URL]'

/** The bytes of a source that was given as a value. The engine decodes, parses and checks them. */
export function encodeSource(source: unknown, place = 'source'): Bytes {
  // `import * as schema` gives the module, with the file under `default`.
  const isModule = (source as Record<symbol, unknown> | null)?.[Symbol.toStringTag] === 'Module'
  const value = isModule ? ((source as { default?: unknown }).default ?? source) : source
  if (value == null || typeof value !== 'object' || value instanceof Promise) {
    throw problem(
      place,
      `${String(value)} is not valid here.`,
      'Pass a schema or a data file, as an object or by its URL.',
    )
  }
  return new TextEncoder().encode(toJson(value, place))
}

export function toJson(value: unknown, place: string): string {
  try {
    return JSON.stringify(value)
  } catch (error) {
    throw problem(place, `It cannot be written as JSON: ${detailsOf(error).message}.`, 'Pass plain data.')
  }
}

export async function downloadSource(url: string, fetch: typeof globalThis.fetch): Promise<Bytes> {
  const refuse = (message: string, fix: string) => problem('source', `${url} ${message}`, fix)
  // Revalidated, so that an edit shows at the next reload.
  const response = await fetch(url, { cache: 'no-cache' }).catch((error) => {
    const fix = url.startsWith('file:')
      ? 'A page on file:// cannot fetch: pass an object.'
      : 'Check the URL and the server.'
    throw refuse(`could not be fetched (${detailsOf(error).message}).`, fix)
  })
  if (!response.ok)
    throw refuse(
      `answered ${response.status}.`,
      'Check the path, and that the file is among the public files.',
    )
  return new Uint8Array(await response.arrayBuffer())
}
