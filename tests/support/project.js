// Projects outside the checkout that use the package as an app would.
import assert from 'node:assert/strict'
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { promisify, stripVTControlCharacters } from 'node:util'
import { root } from '../../scripts/shell.ts'

const HANG_GUARD_MS = 600_000
const NOT_COPIED = new Set(['node_modules', 'dist', '.angular'])

// With this variable, a child that uses node:test would report to this process.
const { NODE_TEST_CONTEXT: _, ...env } = process.env

/** A new folder with `files` in it, which goes when the process ends. A value that is not text is JSON. */
export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'app-')))
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }))
  write(folder, files)
  return folder
}

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content))
  }
}

/** Gives a command's stdout, or throws with all that it printed. */
export async function run(cwd, [program, ...args], options = {}) {
  const settings = {
    cwd,
    timeout: HANG_GUARD_MS,
    maxBuffer: 1 << 26,
    ...options,
    env: { ...env, ...options.env },
  }
  try {
    return (await promisify(execFile)(program, args, settings)).stdout
  } catch ({ message, stdout }) {
    throw new Error(stripVTControlCharacters(`${message}\n${stdout}`))
  }
}

/** Starts a Node program that prints its address, and ends it with the test `t`. */
export async function startServer(t, cwd, args) {
  const child = spawn(process.execPath, args, { cwd, env, stdio: ['pipe', 'pipe', 'pipe'] })
  const closed = once(child, 'exit')
  t.after(() => child.kill() && closed)
  const server = {
    output: '',
    async prints(pattern) {
      for (const deadline = Date.now() + HANG_GUARD_MS / 4; !pattern.test(server.output);) {
        assert.ok(child.exitCode === null && Date.now() < deadline, `No ${pattern} in:\n${server.output}`)
        await new Promise((resolve) => setTimeout(resolve, 25))
      }
      return pattern.exec(server.output)[0]
    },
  }
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (server.output += stripVTControlCharacters(String(chunk))))
  return Object.assign(server, { url: await server.prints(/http:\/\/127\.0\.0\.1:\d+\S*(?=\s)/) })
}

let tarball

/** The package, as it has been built. */
export async function pack() {
  if (tarball) return tarball
  const folder = scratch()
  await run(root, ['npm', 'pack', '--ignore-scripts', '--pack-destination', folder])
  return (tarball = join(folder, readdirSync(folder)[0]))
}

/** A copy of one of the checkout's projects, or an empty one, with the tarball and its locked dependencies. */
export async function install(project) {
  const folder = scratch({ 'package.json': { private: true, type: 'module' } })
  if (project)
    cpSync(join(root, project), folder, {
      recursive: true,
      filter: (path) => !NOT_COPIED.has(basename(path)),
    })
  await run(folder, [
    'npm',
    'install',
    '--save-dev',
    '--include=dev',
    '--ignore-scripts',
    '--prefer-offline',
    await pack(),
  ])
  return folder
}

/** The files under a folder whose name or text matches. */
export function filesMatching(folder, pattern) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  )
  assert.notEqual(files.length, 0)
  return files
    .filter(
      ({ name, parentPath }) =>
        pattern.test(name) || pattern.test(readFileSync(join(parentPath, name), 'utf8')),
    )
    .map(({ name }) => name)
}

/** The code block of a page under docs/ whose first line is a comment with `name`. */
export function codeFromDocs(page, name) {
  const blocks = readFileSync(join(root, 'docs', page), 'utf8').split(/^```\w*\n/m)
  const code = blocks.find((block) => block.startsWith(`// ${name}\n`))
  assert.ok(code, `docs/${page} has no block "${name}"`)
  return code
}
