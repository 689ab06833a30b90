import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { ResolvedConfig } from 'vite'
import { problem } from '../../host/error.ts'
import { isUrl } from '../source.ts'
import type { PluginOptions } from '../types/vite.ts'

export const WORKER_FILE = 'tablemock-sw.js'
/** Under `base`, where the development server offers the bytes of the source's file. */
export const SOURCE_PATH = '@tablemock/source'

export const readWorker = (): Promise<Buffer> => readFile(new URL(WORKER_FILE, import.meta.url))

export const isModule = (file: string): boolean => /\.[cm]?[jt]sx?$/.test(file)

/** The file that an option names, with forward slashes as Vite writes paths. */
export function findFile(option: string, path: string, { root, publicDir }: ResolvedConfig): string {
  const candidates = path.startsWith('file:')
    ? [fileURLToPath(path)]
    : [resolve(root, path), join(root, path), ...(publicDir ? [join(publicDir, path)] : [])]
  const file = candidates.find((candidate) => existsSync(candidate))
  if (!file)
    throw problem(`tablemock({ ${option} })`, `${path} does not exist.`, `Check the path from ${root}.`)
  return file.replaceAll('\\', '/')
}

/** Undefined for a source that is a value or a web address. */
export function sourceFile({ source }: PluginOptions, config: ResolvedConfig): string | undefined {
  return isUrl(source) && !/^https?:/.test(String(source))
    ? findFile('source', String(source), config)
    : undefined
}
