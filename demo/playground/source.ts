// From what was typed, pasted or dropped to the JSON that `initialize` takes.
import type { Tools } from '../../client/tools.ts'

/** The file name of pasted text. With no extension the content decides the format; a CSV's table is named so. */
export const PASTED = 'items'

export interface Converted {
  schema: string
  notes: string[]
}

/** The converters are a second WASM module, which the first paint does not wait for. */
export const lazyTools = async (): Promise<Tools> => (await import('../../client/tools.ts')).loadTools()

/** JSON or JSON5, which may open with comments. Anything else goes through the converters. */
export function isJson(text: string): boolean {
  const first = /\s+|\/\/.*|\/\*[^]*?\*\/|(.)/gy
  for (const [, character] of text.matchAll(first)) if (character) return '{['.includes(character)
  return true
}

export async function convertText(text: string): Promise<Converted> {
  return (await lazyTools()).convert([{ name: PASTED, bytes: new TextEncoder().encode(text) }], {
    withData: true,
  })
}

/** One JSON file is taken as it is. Other files are converted together, so that their tables can be related. */
export async function readFiles(files: File[]): Promise<Converted> {
  const read = async (file: File) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })
  const [only] = files.length === 1 ? files : []
  const text = await only?.text()
  if (text?.trim() && isJson(text)) return { schema: text, notes: [] }
  return (await lazyTools()).convert(await Promise.all(files.map(read)), { withData: true })
}
