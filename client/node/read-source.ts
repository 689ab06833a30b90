import { readFile } from 'node:fs/promises'
import { fileURLToPath } from 'node:url'
import { problem } from '../../host/error.ts'
import type { Bytes } from '../../host/protocol.ts'
import { fetchPast } from '../intercept.ts'
import { downloadSource, encodeSource, isUrl } from '../source.ts'
import type { Source } from '../types/index.ts'

/** In Node, a source that is text is a file's path unless it is a web address. */
export async function readSource(source: Source): Promise<Bytes> {
  if (!isUrl(source)) return encodeSource(source)
  const name = String(source)
  if (/^(https?|data):/.test(name)) return downloadSource(name, fetchPast)
  try {
    return new Uint8Array(await readFile(name.startsWith('file:') ? fileURLToPath(name) : name))
  } catch (error) {
    const reasons: Record<string, string> = { ENOENT: 'does not exist', EISDIR: 'is a folder' }
    const { code = '', message } = error as NodeJS.ErrnoException
    throw problem(
      'source',
      `${name} ${reasons[code] ?? `cannot be read (${message})`}.`,
      `Check the path from ${process.cwd()}.`,
    )
  }
}
