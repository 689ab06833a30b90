import assert from 'node:assert/strict'
import { describe, test } from 'node:test'
import { faultCases } from '../cases/faults.js'
import { handleCases } from '../cases/handle.js'
import { backend, check, fixtures, runCase } from '../cases/kit.js'
import { routeCases } from '../cases/routes.js'
import { call, inBrowsers, inChromium, start, stopWorkers, until } from '../support/harness.js'
import { blog } from '../support/schemas.js'

const HANG_GUARD = { timeout: 60_000 }

inBrowsers('shaping', ({ open, tab }) => {
  for (const mode of ['worker', 'page']) {
    describe(mode, () => {
      for (const [title, declared] of Object.entries({ ...routeCases, ...faultCases, ...handleCases })) {
        test(title, HANG_GUARD, async (t) => {
          const script = `window.run = (...args) => (${runCase})(${declared}, TableMock.initialize, ...args)`
          const { site, page } = await open(t, backend)
          await page.evaluate((code) => void new Function(code)(), script)
          check(
            await page.evaluate(
              (...args) => window.run(...args),
              { mode, baseUrl: `${site.url}/api` },
              fixtures,
            ),
          )
        })
      }

      test('XHR meets routes, faults, timeouts and aborts', HANG_GUARD, async (t) => {
        const { page } = await open(t)
        const faults = [
          { path: '/down', status: 'network' },
          { path: '/slow', status: 'timeout' },
        ]
        await start(page, blog, {
          mode,
          faults,
          routes: [{ path: '/hi', status: 202, body: 'Hi {{body.name}}' }],
        })
        const outcomes = await page.evaluate(() => {
          const send = (path, prepare) =>
            new Promise((resolve) => {
              const xhr = new XMLHttpRequest()
              for (const type of ['load', 'error', 'timeout', 'abort'])
                xhr.addEventListener(type, () => resolve([type, xhr.status, xhr.responseText]))
              xhr.open('POST', `/api${path}`)
              prepare?.(xhr)
              xhr.send('{"name":"Ada"}')
            })
          return Promise.all([
            send('/hi'),
            send('/down'),
            send('/slow', (xhr) => (xhr.timeout = 50)),
            send('/slow', (xhr) => setTimeout(() => xhr.abort(), 50)),
          ])
        })
        assert.deepEqual(outcomes, [
          ['load', 202, 'Hi Ada'],
          ['error', 0, ''],
          ['timeout', 0, ''],
          ['abort', 0, ''],
        ])
      })
    })
  }

  test("each tab has its own routes, and hears the other's writes", HANG_GUARD, async (t) => {
    const { site, page } = await open(t)
    await start(page, blog, { routes: [{ path: '/mine', body: 1 }] })
    await page.evaluate(
      () => void api.on('change', (event) => event.action === 'create' && (window.heard = event)),
    )
    const other = await tab(t, site.url)
    await start(other, blog)
    assert.deepEqual(
      [(await call(page, 'GET', '/api/mine')).status, (await call(other, 'GET', '/api/mine')).status],
      [200, 404],
    )
    await call(other, 'POST', '/api/posts', {})
    assert.deepEqual(await until(page, () => window.heard), { table: 'posts', action: 'create', keys: [3] })
  })

  test('a request does not hang when the page of its handler closes', HANG_GUARD, async (t) => {
    const { site, page } = await open(t)
    await page.evaluate(async (source) => {
      const handler = () => new Promise(() => (window.isCalled = true))
      await TableMock.initialize(source, { routes: [{ path: '/never', handler }] })
    }, blog)
    // A frame's navigation borrows the API of the page that has one.
    const other = await tab(t, site.url)
    await other.evaluate(
      () => void document.body.append(Object.assign(document.createElement('iframe'), { src: '/api/never' })),
    )
    await until(page, () => window.isCalled)
    await page.goto('about:blank')
    assert.match(await until(other, () => frames[0].document.body?.textContent), /has been closed/)
  })
})

inChromium('shaping across a stopped worker', ({ open }) => {
  test('`times` counts on, and added routes and a pause hold', HANG_GUARD, async (t) => {
    const { page } = await open(t, backend)
    await start(page, blog, { faults: [{ path: '/posts', times: 2 }] })
    await page.evaluate(() => api.use({ path: '/added', handler: ({ db }) => db.table('posts').count() }))
    const statuses = []
    for (let round = 0; round < 3; round++) {
      statuses.push((await call(page, 'GET', '/api/posts')).status)
      await stopWorkers(page)
    }
    assert.deepEqual(statuses, [500, 500, 200])
    assert.equal((await call(page, 'GET', '/api/added')).body, 2)
    await page.evaluate(() => api.pause())
    await stopWorkers(page)
    assert.equal((await call(page, 'GET', '/api/posts/1')).body.title, 'From the network')
  })
})
