import assert from 'node:assert/strict'
import { test } from 'node:test'
import { call, get, inBrowsers, start, stopWorkers } from '../support/harness.js'
import { blog } from '../support/schemas.js'
import { html } from '../support/site.js'

const app = (edition) => ({
  '/': html('<script src="/app.js"></script>'),
  '/app.js': `window.edition = ${edition}; window.ready = TableMock.initialize('/db.json', { offline: true, log: false })`,
  '/db.json': blog,
})
const edition = () => ready.then(() => edition)

inBrowsers('offline', ({ engine, open, tab }) => {
  test('after one visit the app reloads with no server, at a deep link too', async (t) => {
    const { site, page } = await open(t, app(1))
    await page.evaluate(edition)
    await call(page, 'DELETE', '/api/posts/1')
    await site.close()
    for (const [path, id] of [
      ['/', 3],
      ['/posts/7?tab=2', 4],
    ]) {
      if (engine === 'chromium') await stopWorkers(page)
      await page.goto(site.url + path)
      assert.equal(await page.evaluate(edition), 1)
      assert.equal((await call(page, 'POST', '/api/posts', {})).body.id, id)
    }
    assert.deepEqual(
      (await get(page, '/api/posts')).map((post) => post.id),
      [2, 3, 4],
    )
  })

  test('tabs that disagree about it settle on one worker', async (t) => {
    const { site, page } = await open(t, { ...app(1), '/plain': html() })
    await page.evaluate(edition)
    await start(await tab(t, `${site.url}/plain`), blog)
    await new Promise((resolve) => setTimeout(resolve, 1500))
    assert.equal(
      await page.evaluate(() => navigator.serviceWorker.controller.scriptURL),
      `${site.url}/tablemock-sw.js`,
    )
    assert.ok(site.requests.filter((line) => line.includes('?offline')).length <= 3)
    assert.deepEqual(await get(page, '/api/posts'), blog.posts)
  })

  test("calls are not repeated to fill the cache, and another project's /api is never kept", async (t) => {
    const { site, page } = await open(t, { '/logout': 'done', '/other': html('', ''), '/api/count': 'one' })
    await call(page, 'POST', '/logout', {})
    await start(page, blog, { offline: true })
    await page.goto(`${site.url}/other`)
    assert.equal(await get(page, '/api/count'), 'one')
    await site.close()
    await assert.rejects(get(page, '/api/count'))
    assert.ok(!site.requests.includes('GET /logout'))
  })

  test('the network comes first, so an edit shows at once', async (t) => {
    const { site, page } = await open(t, app(1))
    await page.evaluate(edition)
    Object.assign(site.files, app(2))
    await page.reload()
    assert.equal(await page.evaluate(edition), 2)
    await site.close()
    await page.reload()
    assert.equal(await page.evaluate(edition), 2)
  })
})
