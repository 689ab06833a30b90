import assert from 'node:assert/strict'
import { mkdtempSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { before, test } from 'node:test'
import { root } from '../../scripts/shell.ts'
import { inChromium } from '../support/harness.js'
import { filesMatching, install, run, startServer, write } from '../support/project.js'
import { html, serveSite } from '../support/site.js'

const VITE = join(root, 'node_modules/vite/bin/vite.js')
const posts = (title) => ({ posts: [{ id: 1, title }] })
const SHOW = `
  sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1
  fetch('/api/posts/1').then((response) => response.json()).then((post) => (document.title = post.title))`
const shown = (page, title) => page.waitForFunction((wanted) => document.title === wanted, {}, title)
const workerPath = (page) =>
  page.evaluate(() => new URL(navigator.serviceWorker.controller.scriptURL).pathname)

let installed
before(async () => (installed = await install()))

/** An app in a folder of the project that has the package. `options` is the code of the plugin's argument. */
function createApp(options, files, base = '/') {
  const app = mkdtempSync(join(installed, 'app-'))
  write(app, {
    'package.json': { type: 'module' },
    'vite.config.js': `import tablemock from 'tablemock/vite'
      export default { base: '${base}', plugins: [tablemock(${options})] }`,
    'index.html': '<!doctype html><html><head><script type="module" src="/main.js"></script></head></html>',
    'main.js': SHOW,
    ...files,
  })
  return app
}

const develop = (t, app) => startServer(t, app, [VITE, '--host', '127.0.0.1', '--port', '0'])
const build = (app, ...flags) => run(app, [process.execPath, VITE, 'build', ...flags])
const calling = (source, imports = '') =>
  `import { initialize } from 'tablemock'; ${imports}\ninitialize(${source}); ${SHOW}`

const WAYS = {
  'an imported file': ['', 'db.json', { 'main.js': calling('db', "import db from './db.json'") }],
  'a file in public/': ['', 'public/db.json', { 'main.js': calling("import.meta.env.BASE_URL + 'db.json'") }],
  "the plugin's source": ["source: './mock/db.json5'", 'mock/db.json5'],
  "the plugin's source in public/": ["source: '/db.json'", 'public/db.json'],
}

inChromium('the Vite plugin', ({ tab }) => {
  async function host(t, app, base = '/') {
    const site = await serveSite({}, { folder: join(app, 'www') })
    t.after(() => site.close())
    return site.url + base
  }

  for (const [way, [options, file, files]] of Object.entries(WAYS)) {
    for (const base of ['/', '/shop/']) {
      test(`${way}, under ${base}: serves a deep link, and reloads once on a save`, async (t) => {
        const app = createApp(`{ ${options} }`, { [file]: posts('First'), ...files }, base)
        const server = await develop(t, app)
        const page = await tab(t, `${server.url}deep/link`)
        await shown(page, 'First')
        assert.equal(await workerPath(page), `${base}tablemock-sw.js`)
        write(app, { [file]: posts('Saved') })
        await shown(page, 'Saved')
        assert.equal(await page.evaluate(() => sessionStorage.loads), '2')
        assert.doesNotMatch(server.output, /optimized/)
      })
    }

    test(`${way}: a build has nothing of tablemock`, async () => {
      const app = createApp(`{ ${options} }`, { [file]: posts('First'), ...files })
      await build(app)
      assert.deepEqual(filesMatching(join(app, 'dist'), /tablemock|serviceWorker/i), [])
    })

    test(`${way}: a build with { build: true } works under a base`, async (t) => {
      const app = createApp(`{ build: true, ${options} }`, { [file]: posts('Built'), ...files }, '/shop/')
      await build(app, '--outDir', 'www/shop')
      const page = await tab(t, await host(t, app, '/shop/'))
      await shown(page, 'Built')
      assert.equal(await workerPath(page), '/shop/tablemock-sw.js')
    })
  }

  test('a relative base finds the worker from a page in a folder', async (t) => {
    const app = createApp('', {
      'vite.config.js': `import { tablemock } from 'tablemock/vite'
        const plugins = [tablemock({ build: true, source: ${JSON.stringify(posts('Inline'))} })]
        export default { base: './', plugins, build: { rollupOptions: { input: 'admin/index.html' } } }`,
      'admin/index.html': html('<script type="module" src="/main.js"></script>', ''),
    })
    await build(app, '--outDir', 'www/anywhere')
    const page = await tab(t, await host(t, app, '/anywhere/admin/'))
    await shown(page, 'Inline')
    assert.equal(await workerPath(page), '/anywhere/tablemock-sw.js')
  })

  test('modules give the source and options with handlers, and the page has the handle', async (t) => {
    const options = (title) =>
      `export default { routes: [{ path: '/posts/1', handler: () => ({ title: '${title}' }) }] }`
    const app = createApp("{ source: './db.ts', options: './options.ts' }", {
      'db.ts': `export default ${JSON.stringify(posts('Stored'))} as object`,
      'options.ts': options('Handled'),
    })
    const page = await tab(t, (await develop(t, app)).url)
    await shown(page, 'Handled')
    assert.deepEqual(await page.evaluate(async () => (await window.tablemock).export()), posts('Stored'))
    write(app, { 'options.ts': options('Saved') })
    await shown(page, 'Saved')
  })

  test('the inspector loads in development and in a build', async (t) => {
    const app = createApp(
      "{ source: 'db.json', options: { inspector: true }, build: true }",
      { 'db.json': posts('First') },
      '/shop/',
    )
    await build(app, '--outDir', 'www/shop')
    for (const url of [(await develop(t, app)).url, await host(t, app, '/shop/')]) {
      const page = await tab(t, url)
      await page.waitForFunction(() =>
        document.querySelector('tablemock-inspector')?.shadowRoot.querySelector('button'),
      )
    }
  })

  test('a bad source shows in the terminal and over the page, until it is mended', async (t) => {
    const app = createApp("{ source: 'db.json' }", { 'db.json': '{ "posts": [ }' })
    const server = await develop(t, app)
    const page = await tab(t, server.url)
    await server.prints(/line 1, column \d+/)
    await page.waitForSelector('vite-error-overlay')
    write(app, { 'db.json': posts('Mended') })
    await shown(page, 'Mended')
    assert.equal(await page.$('vite-error-overlay'), null)
  })

  test('an import that Vite finds late causes no reload', async (t) => {
    const app = createApp('', {
      'main.js': "const name = './late.js'; await import(/* @vite-ignore */ name)",
      'late.js': calling(JSON.stringify(posts('Late'))),
    })
    const server = await develop(t, app)
    const page = await tab(t, server.url)
    await shown(page, 'Late')
    assert.equal(await page.evaluate(() => sessionStorage.loads), '1')
    assert.doesNotMatch(server.output, /optimized/)
  })

  test('an unguarded app runs in production, against its backend', async (t) => {
    const app = createApp('', {
      'main.js': `import MockApi, * as all from 'tablemock'
        const api = await new MockApi({}).initialize()
        api.on('change', () => {})()
        await api.table('posts').create({})
        await (await all.initialize({})).reset()
        window.members = Object.keys(api).sort()
        ${SHOW}`,
      'public/api/posts/1': { title: 'Real' },
    })
    await build(app, '--outDir', 'www')
    const page = await tab(t, await host(t, app))
    await shown(page, 'Real')
    const real = await createRequire(join(app, 'main.js'))('tablemock').initialize({ posts: [] })
    await real.stop()
    assert.deepEqual(await page.evaluate(() => window.members), Object.keys(real).toSorted())
  })
})

test('a build for a server has no tablemock, and no worker file even when asked to keep it', async () => {
  for (const [options, expected] of [
    ['', []],
    ['{ build: true }', ['main.js']],
  ]) {
    const app = createApp(options, { 'main.js': calling('{}') })
    await build(app, '--ssr', 'main.js')
    assert.deepEqual(filesMatching(join(app, 'dist'), /tablemock/i), expected)
  }
})

test('a mistake in the options names its fix', async () => {
  const { tablemock } = createRequire(join(installed, 'main.js'))('tablemock/vite')
  const routes = [{ path: '/', handler() {} }]
  assert.throws(
    () => tablemock({ source: {}, options: { routes } }),
    /options\.routes\[0]\.handler.*default export/,
  )
  assert.throws(() => tablemock({ delay: 5 }), /delay.*under "options"/)
  assert.throws(() => tablemock({ options: {} }), /no source/)
  assert.throws(() => tablemock({ build: 'false' }), /true or false/)
  assert.throws(() => tablemock('./db.json'), /source: /)
  await assert.rejects(build(createApp("{ source: 'gone.json', build: true }")), /gone\.json does not exist/)
})

test('a CommonJS config emits the worker too', async () => {
  const app = createApp('', {
    'old.config.cjs': "module.exports = { plugins: [require('tablemock/vite').tablemock({ build: true })] }",
  })
  await build(app, '--config', 'old.config.cjs')
  assert.deepEqual(filesMatching(join(app, 'dist'), /^tablemock-sw\.js$/), ['tablemock-sw.js'])
})
