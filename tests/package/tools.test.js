// The packed package under other people's tools: linters of packages, TypeScript, Vitest and Playwright.
import assert from 'node:assert/strict'
import { readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { before, test } from 'node:test'
import { findBrowser } from '../../scripts/browsers.ts'
import { codeFromDocs, install, pack, run, write } from '../support/project.js'
import { html, serveSite } from '../support/site.js'

let project
before(async () => (project = await install('tests/package/consumer')))

const tool = (name, args, env) =>
  run(project, [join(project, 'node_modules/.bin', name), ...args], { env: { NO_COLOR: '1', ...env } })

test('publint has nothing to say', async () => {
  assert.match(await tool('publint', ['run', await pack(), '--strict']), /All good/)
})

test('the types are right for every way of resolving them', async () => {
  // These are classic scripts to be copied, and not modules.
  const scripts = ['dist/tablemock.js', 'dist/tablemock-sw.js', 'dist/tablemock-inspector.js']
  assert.match(await tool('attw', [await pack(), '--exclude-entrypoints', ...scripts]), /No problems found/)
})

test('the types accept what is right and refuse what is wrong', async () => {
  for (const module of ['preserve', 'nodenext']) assert.equal(await tool('tsc', ['--module', module]), '')
})

test('the package has no dependencies, and its files can be resolved', () => {
  const require = createRequire(join(project, 'index.js'))
  assert.equal(require('tablemock/package.json').dependencies, undefined)
  assert.match(require('tablemock/schema.json').$schema, /json-schema/)
  assert.match(require.resolve('tablemock/dist/tablemock-sw.js'), /tablemock-sw\.js$/)
  assert.deepEqual(Object.keys(require('tablemock')).toSorted(), ['MockApi', 'default', 'initialize'])
  const extra = readdirSync(join(project, 'node_modules/tablemock')).filter((name) => name !== 'README.md')
  assert.deepEqual(extra, ['LICENSE', 'dist', 'package.json', 'schema.json'])
})

test("Vitest passes in node and jsdom, with the manual's example", async (t) => {
  const site = await serveSite()
  t.after(() => site.close())
  write(project, { 'products.test.js': codeFromDocs('testing.md', 'products.test.js') })
  assert.match(
    await tool('vitest', ['run'], { SITE: `http://localhost:${site.port}` }),
    /Test Files +6 passed/,
  )
  assert.deepEqual(site.requests, [])
})

test("Playwright passes, with the manual's example", async (t) => {
  const app = `window.tablemock = TableMock.initialize('/schema.json')
    const list = document.querySelector('ul')
    document.querySelector('button').onclick = async () => {
      const { data, message } = await (await fetch('/api/products')).json()
      if (!data) return (document.querySelector('p').textContent = message)
      list.replaceChildren(...data.map(({ name }) => Object.assign(document.createElement('li'), { textContent: name })))
    }
    document.querySelector('button').click()`
  const files = {
    '/': html(`<button>Refresh</button><p role="alert"></p><ul></ul><script>${app}</script>`),
    '/schema.json': createRequire(join(project, 'index.js'))('./schema.json'),
  }
  const site = await serveSite(files, { folder: join(project, 'node_modules/tablemock/dist') })
  t.after(() => site.close())
  write(project, { 'products.spec.js': codeFromDocs('testing.md', 'products.spec.js') })
  assert.match(
    await tool('playwright', ['test'], { SITE: site.url, BROWSER: findBrowser('chromium') }),
    /4 passed/,
  )
  assert.deepEqual(site.apiRequests(), [])
})
