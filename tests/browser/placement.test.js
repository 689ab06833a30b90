// Where the app lives, and where its requests come from.
import assert from 'node:assert/strict'
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { call, get, inBrowsers, inChromium, refusal, start, stopWorkers } from '../support/harness.js'
import { blog } from '../support/schemas.js'
import { html, serveSite } from '../support/site.js'

const dist = (file) => new URL(`../../dist/${file}`, import.meta.url)
const appAt = (folder) => ({
  [folder]: html('', '<script src="tablemock.js"></script>'),
  [`${folder}tablemock.js`]: readFileSync(dist('tablemock.js')),
  [`${folder}tablemock-sw.js`]: readFileSync(dist('tablemock-sw.js')),
})
const registerOwn = async () =>
  void (await navigator.serviceWorker.register('/sw.js'), await navigator.serviceWorker.ready)
const workerPaths = async () =>
  (await navigator.serviceWorker.getRegistrations()).map(({ active }) => new URL(active.scriptURL).pathname)
const OWN_WORKER = `addEventListener('fetch', (event) => event.request.url.endsWith('/own') && event.respondWith(new Response('own')))`

inBrowsers('placement', ({ engine, open, tab }) => {
  for (const mode of ['worker', 'page']) {
    test(`${mode}: two apps on one origin stay apart`, async (t) => {
      const { site, page } = await open(t, { ...appAt('/app/'), ...appAt('/other/') }, { path: '/app/' })
      const other = await tab(t, `${site.url}/other/`)
      for (const each of [page, other]) await start(each, blog, { mode })
      await call(page, 'DELETE', 'api/posts/1')
      assert.deepEqual(
        [await get(page, '/api/posts'), await get(other, '/other/api/posts')],
        [[blog.posts[1]], blog.posts],
      )
      const names = await page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name))
      assert.deepEqual(names.toSorted(), ['tablemock@/app/', 'tablemock@/other/'])
    })

    test(`${mode}: a deep link finds the worker by the base tag, by the script, or at the root`, async (t) => {
      const pages = {
        '/app/a/1': html('', '<base href="/app/"><script src="/tablemock.js"></script>'),
        '/app/b/1': html('', '<script src="/app/tablemock.js"></script>'),
        '/c/1': html('', '<script src="/app/tablemock.js"></script>'),
      }
      const { site, page } = await open(t, { ...appAt('/app/'), ...pages })
      const counts = []
      for (const path of Object.keys(pages)) {
        await page.goto(site.url + path)
        assert.equal(await start(page, blog, { mode }), mode)
        counts.push((await call(page, 'POST', '/api/posts', {})).body.id)
      }
      assert.deepEqual(counts, [3, 4, 3])
    })

    test(`${mode}: the base URL is another origin, or changes`, async (t) => {
      const real = await serveSite()
      t.after(() => real.close())
      const { page } = await open(t)
      await start(page, blog, { mode })
      await page.reload()
      await start(page, blog, { mode, baseUrl: real.url })
      const list = await call(page, 'GET', `${real.url}/posts`)
      assert.deepEqual([list.body, list.headers['x-total-count']], [blog.posts, '2'])
      assert.equal((await call(page, 'DELETE', `${real.url}/posts/1`)).status, 200)
      assert.deepEqual([real.requests, await get(page, '/api/posts')], [[], 'No such file'])
    })

    test(`${mode}: a strict content security policy is enough`, async (t) => {
      const headers = {
        'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
      }
      const { page } = await open(t, { '/db.json': blog }, { headers })
      assert.equal(await start(page, '/db.json', { mode }), mode)
      assert.equal((await call(page, 'POST', '/api/posts', {})).status, 201)
    })
  }

  test('with the API at the root, pages still come from the server', async (t) => {
    const { site, page } = await open(t, { '/posts': html('a page'), '/db.json': blog })
    for (const _ of [1, 2]) await start(page, '/db.json', { baseUrl: '/' })
    assert.deepEqual(await get(page, '/posts'), blog.posts)
    assert.equal(
      await (await tab(t, `${site.url}/posts`)).evaluate(() => document.body.textContent),
      'a page',
    )
  })

  test('frames and web workers get answers while a page has initialized', async (t) => {
    const ask = (reply) =>
      `fetch('/api/profile').then((response) => response.text()).then((text) => ${reply}(text))`
    const { page } = await open(t, {
      '/frame': html(`<script>${ask('parent.postMessage')}</script>`, ''),
      '/job.js': ask('postMessage'),
    })
    await start(page, blog)
    const answers = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement('iframe'), { src: '/frame' }))
      const message = (target) => new Promise((resolve) => (target.onmessage = ({ data }) => resolve(data)))
      return Promise.all([message(window), message(new Worker('/job.js'))])
    })
    assert.deepEqual(answers, ['{"name":"Blog"}', '{"name":"Blog"}'])
  })

  test("the app's own worker can import tablemock", async (t) => {
    const { page } = await open(t, {
      '/sw.js': `self.tablemockOptions = { baseUrl: '/v1' }; importScripts('tablemock-sw.js'); ${OWN_WORKER}`,
    })
    await page.evaluate(registerOwn)
    assert.equal(await start(page, blog, { baseUrl: '/v1' }), 'worker')
    if (engine === 'chromium') await stopWorkers(page)
    assert.deepEqual([await get(page, '/v1/posts'), await get(page, '/own')], [blog.posts, 'own'])
    assert.deepEqual(await page.evaluate(() => api.warnings), [])
    await page.evaluate(() => api.stop())
    assert.deepEqual(await page.evaluate(workerPaths), ['/sw.js'])
  })

  test('a worker that the app has only begun to register is not replaced', async (t) => {
    const { page } = await open(t, { '/sw.js': "importScripts('tablemock-sw.js')" })
    const mode = await page.evaluate(async (source) => {
      void navigator.serviceWorker.register('/sw.js')
      return (await TableMock.initialize(source)).mode
    }, blog)
    assert.deepEqual([mode, await page.evaluate(workerPaths)], ['worker', ['/sw.js']])
  })

  test('a foreign worker is left in place, and the developer is told', async (t) => {
    const { page } = await open(t, { '/sw.js': OWN_WORKER })
    await page.evaluate(registerOwn)
    assert.match(await refusal(page, blog, { mode: 'worker' }), /sw\.js.*importScripts/)
    assert.equal(await start(page, blog), 'page')
    assert.match(await page.evaluate(() => api.warnings[0]), /importScripts/)
    assert.deepEqual(
      [await get(page, '/api/posts'), await page.evaluate(workerPaths)],
      [blog.posts, ['/sw.js']],
    )
  })

  test('taking pages over from a wider worker is not silent', async (t) => {
    const { page } = await open(t, { ...appAt('/app/'), '/sw.js': OWN_WORKER }, { path: '/app/' })
    await page.evaluate(registerOwn)
    assert.equal(await start(page, blog), 'worker')
    assert.match(await page.evaluate(() => api.warnings[0]), /in place of .*\/sw\.js/)
  })

  test('where a test runner blocks workers, the page takes over', async (t) => {
    const { page } = await open(t)
    await page.evaluate(() => void (navigator.serviceWorker.register = async () => {}))
    assert.equal(await start(page, blog), 'page')
    assert.deepEqual(await get(page, '/api/posts'), blog.posts)
  })

  test('a page on disk runs in page mode, and keeps its data', async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'tablemock-'))
    t.after(() => rmSync(folder, { recursive: true }))
    for (const file of ['tablemock.js', 'tablemock-sw.js']) copyFileSync(dist(file), join(folder, file))
    writeFileSync(join(folder, 'index.html'), html('', '<script src="tablemock.js"></script>'))
    const page = await tab(t, pathToFileURL(join(folder, 'index.html')).href)
    assert.equal(await start(page, blog), 'page')
    await call(page, 'DELETE', '/api/posts/1')
    await page.reload()
    await start(page, blog)
    assert.deepEqual(await get(page, 'api/posts'), [blog.posts[1]])
  })
})

// WebKit's driver cannot point a name at loopback.
inBrowsers(
  'a phone on the local network',
  ({ open, tab }) => {
    test('plain http chooses page mode, where two tabs lose no write', async (t) => {
      const { site } = await open(t)
      const url = `http://phone.test:${site.port}/`
      const pages = [await tab(t, url), await tab(t, url)]
      const schema = {
        tables: [
          { table_name: 't', rows: 0, columns: [{ entity_name: 'id', type: 'uuid', primary_key: true }] },
        ],
      }
      for (const page of pages)
        assert.deepEqual(
          [await start(page, schema), await page.evaluate(() => isSecureContext)],
          ['page', false],
        )
      await Promise.all(
        pages.map((page) =>
          page.evaluate(async () => {
            for (let count = 0; count < 20; count++) await fetch('/api/t', { method: 'POST', body: '{}' })
          }),
        ),
      )
      for (const page of pages) assert.equal((await get(page, '/api/t')).data.length, 40)
    })
  },
  ['chromium', 'firefox'],
)

inChromium('a worker that the app registers later', ({ open }) => {
  test('takes over, and the API goes on in the page', async (t) => {
    const { page } = await open(t, {
      '/sw.js': `addEventListener('install', () => skipWaiting()); ${OWN_WORKER}`,
    })
    await start(page, blog)
    await call(page, 'DELETE', '/api/posts/1')
    await page.evaluate(
      () =>
        new Promise((resolve) => {
          navigator.serviceWorker.addEventListener('controllerchange', () => resolve())
          navigator.serviceWorker.register('/sw.js')
        }),
    )
    assert.deepEqual(
      [await get(page, '/api/posts'), await page.evaluate(() => api.mode)],
      [[blog.posts[1]], 'page'],
    )
  })
})
