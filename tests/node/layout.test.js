// The code map is the rule for which way imports run.
import assert from 'node:assert/strict'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../scripts/shell.ts'

const read = (path) => readFileSync(join(root, path), 'utf8')
const filesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).filter((file) => /\.(rs|tsx?)$/.test(file))
const moduleOf = (file) => file.split(/[\\/.]/)[0]
const modules = [
  ...read('docs/code-map.md')
    .split('## TypeScript')[0]
    .matchAll(/^\| `(\w+)` \|/gm),
].map((match) => match[1])

test('the code map lists the Rust modules', () => {
  assert.deepEqual(new Set(filesIn('src').map(moduleOf)), new Set([...modules, 'lib']))
})

test('a Rust module imports only from those above it', () => {
  const upwards = filesIn('src').flatMap((file) =>
    [...read(`src/${file}`).matchAll(/\bcrate::(\w+)/g)]
      .filter(([, name]) => modules.indexOf(name) > modules.indexOf(moduleOf(file)))
      .map(([, name]) => `${file} imports ${name}`),
  )
  assert.deepEqual(upwards, [])
})

test('host imports neither worker nor client, and those two not each other', () => {
  const crossing = ['host', 'worker', 'client'].flatMap((folder) =>
    filesIn(folder).filter((file) =>
      /from '(\.\.\/)+(worker|client|demo|scripts)\//.test(read(`${folder}/${file}`)),
    ),
  )
  assert.deepEqual(crossing, [])
})
