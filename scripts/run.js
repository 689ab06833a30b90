// @ts-check
// The entry of every npm script. It is JavaScript because it must run before anything is installed.
import { spawnSync } from 'node:child_process'
import { existsSync, statSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const [task = 'build', ...rest] = process.argv.slice(2)

/** @type {(command: string, args: string[], shell?: boolean) => void} */
const run = (command, args, shell = false) => {
  const { status } = spawnSync(command, args, { cwd: root, stdio: 'inherit', shell })
  if (status !== 0) process.exit(status ?? 1)
}

const installed = `${root}node_modules/.package-lock.json`
const isCurrent =
  existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${root}package-lock.json`).mtimeMs
// npm runs `prepare` at the end of its own install.
if (task === 'prepare' ? !existsSync(`${root}node_modules/tsx`) : !isCurrent) {
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-dry-run'], process.platform === 'win32')
}
run(process.execPath, ['--import', 'tsx', `scripts/${task === 'prepare' ? 'build' : task}.ts`, ...rest])
