import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url))

/** Runs the command line to its end. An `input` that is not text or bytes is JSON. */
export function tablemock(args, { input = '', cwd, env } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    input: typeof input === 'string' || input instanceof Uint8Array ? input : JSON.stringify(input),
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  return { status, stdout, stderr }
}

/** What a command that must succeed prints. */
export function printed(args, options) {
  const { status, stdout, stderr } = tablemock(args, options)
  if (status !== 0) throw new Error(`tablemock ${args.join(' ')} exited with ${status}:\n${stderr}`)
  return stdout
}
