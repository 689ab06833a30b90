import { spawnSync, type SpawnSyncOptions } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

/** Runs a command, and ends the script if it fails. Its output goes to stderr, as `npm pack` owns stdout. */
export function run(command: string, args: string[], options: SpawnSyncOptions = {}): void {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options })
  if (status === 0) return
  console.error(`\nFailed: ${command} ${args.join(' ')}${error ? ` (${error.message})` : ''}`)
  process.exit(status ?? 1)
}

/** A command's output, or undefined if it fails. */
export function output(command: string, args: string[], options: SpawnSyncOptions = {}): string | undefined {
  const { status, stdout } = spawnSync(command, args, { cwd: root, ...options })
  return status === 0 ? stdout.toString().trim() : undefined
}

/** Runs a program from node_modules, given by its path there. */
export function runPackage(program: string, args: string[], options?: SpawnSyncOptions): void {
  run(process.execPath, [join(root, 'node_modules', program), ...args], options)
}

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path))
}
