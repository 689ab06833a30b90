import assert from 'node:assert/strict'
import { test } from 'node:test'
import { call, get, inBrowsers, inChromium, start, stopWorkers, until } from '../support/harness.js'
import { blog, column, company } from '../support/schemas.js'
import { html } from '../support/site.js'

const postMany = (count) =>
  Promise.all(
    Array.from({ length: count }, async () => {
      const response = await fetch('/api/teams', { method: 'POST', body: '{"name":"New"}' })
      return (await response.json()).data
    }),
  )

inChromium("the worker's life", ({ open, tab }) => {
  for (const options of [{}, { persist: false }, { baseUrl: 'https://api.example.com/v1' }]) {
    test(`a stop between two requests loses nothing, with ${JSON.stringify(options)}`, async (t) => {
      const { site, page } = await open(t)
      const url = `${options.baseUrl ?? '/api'}/teams`
      assert.equal(await start(page, company, options), 'worker')
      await call(page, 'DELETE', `${url}/1`)
      await stopWorkers(page)
      assert.equal((await call(page, 'POST', url, { name: 'New' })).body.data, 4)
      await stopWorkers(page)
      assert.equal(await page.evaluate(() => api.table('teams').count()), 3)
      assert.deepEqual(site.apiRequests(), [])
    })
  }

  test('a stop in a burst of writes keeps each acknowledged one, and halves none', async (t) => {
    const { page } = await open(t)
    await start(page, { pairs: [] })
    await page.evaluate(() => {
      window.acknowledged = []
      const writer = async (lane) => {
        for (let turn = 0; turn < 60; turn++) {
          const pair = `${lane}-${turn}`
          const response = await fetch('/api/pairs', {
            method: 'POST',
            body: JSON.stringify([{ pair }, { pair }]),
          }).catch(() => null)
          if (response?.status === 201) acknowledged.push(pair)
        }
      }
      window.burst = Promise.all([1, 2, 3, 4, 5].map(writer))
    })
    for (const count of [10, 60]) {
      await until(page, (count) => acknowledged.length >= count, count)
      await stopWorkers(page)
    }
    const acknowledged = await page.evaluate(() => burst.then(() => acknowledged))
    await stopWorkers(page)
    const rows = await get(page, '/api/pairs')
    const count = (pair) => rows.filter((row) => row.pair === pair).length
    assert.deepEqual(
      acknowledged.filter((pair) => count(pair) !== 2),
      [],
    )
    assert.deepEqual(
      rows.filter((row) => count(row.pair) !== 2),
      [],
    )
    assert.equal(new Set(rows.map((row) => row.id)).size, rows.length)
  })

  test('a stop while the seed is being stored seeds the same rows, once', async (t) => {
    const { page } = await open(t)
    await start(page, { tables: [{ ...company.tables[0], rows: 20_000 }] })
    const last = await get(page, '/api/teams/20000')
    await stopWorkers(page)
    assert.equal((await call(page, 'POST', '/api/teams', { name: 'New' })).body.data, 20_001)
    assert.deepEqual(await get(page, '/api/teams/20000'), last)
  })

  test("a stop during one of the handle's calls does not hang it", async (t) => {
    const { page } = await open(t)
    await start(page, blog, { delay: 1500 })
    const answer = page.evaluate(async () => (await api.fetch('/api/profile')).json())
    await stopWorkers(page)
    assert.deepEqual(await answer, blog.profile)
  })

  for (const tabs of [1, 2]) {
    test(`a hard reload with ${tabs} open needs no second one`, async (t) => {
      const script = `TableMock.initialize('/db.json'); window.first = fetch('/api/profile').then((response) => response.json())`
      const { site, page } = await open(t, { '/': html(`<script>${script}</script>`), '/db.json': blog })
      const pages = tabs === 2 ? [await tab(t, site.url), page] : [page]
      for (const each of pages) await each.evaluate(() => first)
      await page.reload({ ignoreCache: true })
      assert.deepEqual(await page.evaluate(() => first), blog.profile)
      for (const each of pages) assert.deepEqual(await get(each, '/api/posts'), blog.posts)
      assert.deepEqual(site.apiRequests(), [])
    })
  }

  test('going back to a page brings its API back', async (t) => {
    const { site, page } = await open(t, {
      '/': html(`<script>TableMock.initialize('/db.json')</script>`),
      '/db.json': blog,
      '/other': html(),
    })
    await call(page, 'DELETE', '/api/posts/1')
    await page.goto(`${site.url}/other`)
    await page.goBack()
    assert.deepEqual(await get(page, '/api/posts'), [blog.posts[1]])
  })
})

inBrowsers('tabs', ({ open, tab }) => {
  for (const modes of [
    ['worker', 'worker'],
    ['page', 'page'],
    ['worker', 'page'],
  ]) {
    test(`${modes}: seed once, get 500 distinct keys, and hear of every change`, async (t) => {
      const { site, page } = await open(t)
      const pages = [page, await tab(t, site.url)]
      assert.deepEqual(
        await Promise.all(pages.map((each, index) => start(each, company, { mode: modes[index] }))),
        modes,
      )
      for (const each of pages)
        await each.evaluate(
          () => void ((window.heard = []), api.on('change', (event) => heard.push(...event.keys))),
        )
      const keys = (await Promise.all(pages.map((each) => each.evaluate(postMany, 250)))).flat()
      assert.deepEqual(
        keys.toSorted((a, b) => a - b),
        Array.from({ length: 500 }, (_, index) => index + 4),
      )
      for (const each of pages) {
        await until(each, () => heard.length === 500)
        assert.equal((await get(each, '/api/teams')).data.length, 503)
      }
    })

    test(`${modes}: a tab with an older schema is told, and writes nothing`, async (t) => {
      const { site, page: old } = await open(t)
      await start(old, company, { mode: modes[0] })
      await call(old, 'POST', '/api/teams', { name: 'Kept' })
      const changed = structuredClone(company)
      changed.tables[0].columns.push(column('size', 'integer', { NOT_NULL: true, DEFAULT: 1 }))
      const current = await tab(t, site.url)
      await start(current, changed, { mode: modes[1] })
      assert.match(await until(old, () => api.warnings[0]), /outdated.*Reload/)
      const refused = await call(old, 'POST', '/api/teams', { name: 'Lost' })
      assert.deepEqual([refused.status, refused.body.code], [409, 'outdated'])
      assert.equal(await old.evaluate(() => api.reset().catch((error) => error.code)), 'outdated')
      assert.deepEqual((await get(current, '/api/teams?id_gt=3')).data, [{ id: 4, name: 'Kept', size: 1 }])
      assert.deepEqual(await current.evaluate(() => api.warnings), [])
    })
  }

  test('another project on the same port gets its own /api', async (t) => {
    const { site, page } = await open(t, { '/other': html('', ''), '/api/posts': 'real' })
    await start(page, blog)
    const other = await tab(t, `${site.url}/other`)
    assert.deepEqual([await get(other, '/api/posts'), await get(page, '/api/posts')], ['real', blog.posts])
    await page.goto(`${site.url}/other`)
    assert.equal(await get(page, '/api/posts'), 'real')
  })
})
