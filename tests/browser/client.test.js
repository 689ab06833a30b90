import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { call, get, inBrowsers, refusal, start } from '../support/harness.js'
import { blog, company } from '../support/schemas.js'
import { html } from '../support/site.js'

const worker = readFileSync(new URL('../../dist/tablemock-sw.js', import.meta.url), 'utf8')
const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)))
const registrations = async () => (await navigator.serviceWorker.getRegistrations()).length

inBrowsers('the client', ({ open }) => {
  test('the ES module, with its default export', async (t) => {
    const { page } = await open(t, { '/': html('', '') })
    const rows = await page.evaluate(
      async (url, schema) => {
        const { default: MockApi } = await import(url)
        new MockApi(schema).initialize()
        return (await (await fetch('/api/teams')).json()).data.length
      },
      '/index.js',
      company,
    )
    assert.equal(rows, 3)
  })

  test('reset, export and stop', async (t) => {
    const { page } = await open(t)
    await start(page, blog)
    await call(page, 'DELETE', '/api/posts/1')
    assert.deepEqual(await page.evaluate(() => api.reset().then(() => api.export())), blog)
    await call(page, 'DELETE', '/api/posts/2')
    await page.evaluate(() => api.stop())
    assert.deepEqual([await get(page, '/api/posts'), await page.evaluate(registrations)], ['No such file', 0])
    assert.equal(await start(page, blog), 'worker')
    assert.deepEqual(await get(page, '/api/posts'), [blog.posts[0]])
    await start(page, blog, { reset: true })
    assert.deepEqual(await get(page, '/api/posts'), blog.posts)
  })

  test('a source that cannot be used says why', async (t) => {
    const utf16 = Buffer.from('\ufeff{ t: [{ id: "é" }], }', 'utf16le')
    const { page } = await open(t, { '/app.json': html(), '/utf16.json5': utf16 })
    assert.match(await refusal(page, '/missing.json'), /missing\.json answered 404/)
    assert.match(await refusal(page, '/app.json'), /HTML page/)
    const bad = { database: 'd', tables: [{ table_name: 't', columns: [{ entity_name: 'a', type: 'txt' }] }] }
    const places = await page.evaluate(
      (bad) => TableMock.initialize(bad, { mod: 1 }).catch((error) => error.problems.map((one) => one.place)),
      bad,
    )
    assert.deepEqual(places, ['tables[0].columns[0].type', 'tables[0]', 'options.mod'])
    assert.equal(await get(page, '/api/t'), 'No such file')
    await start(page, '/utf16.json5')
    assert.deepEqual(await get(page, '/api/t'), [{ id: 'é' }])
  })

  for (const mode of ['auto', 'page']) {
    test(`${mode}: a missing worker file names the command that copies it`, async (t) => {
      const { site, page } = await open(t, { '/tablemock-sw.js': null })
      assert.match(await refusal(page, blog, { mode }), /npx tablemock init/)
      site.files['/tablemock-sw.js'] = (_, response) =>
        response.writeHead(200, { 'Content-Type': 'text/html' }).end(html())
      assert.match(await refusal(page, blog, { mode }), /npx tablemock init/)
    })

    test(`${mode}: a worker file from another release names the fix, which then works`, async (t) => {
      const { site, page } = await open(t, {
        '/tablemock-sw.js': worker.replaceAll(`"${version}"`, '"0.0.1"'),
      })
      assert.match(await refusal(page, blog, { mode }), /from tablemock 0\.0\.1.*npx tablemock init/)
      site.files['/tablemock-sw.js'] = worker
      await page.reload()
      await start(page, blog, { mode })
      assert.deepEqual(await get(page, '/api/profile'), blog.profile)
    })

    test(`${mode}: a request that waits is sent as it was made`, async (t) => {
      const { page } = await open(t)
      const titles = await page.evaluate(
        async (source, mode) => {
          void TableMock.initialize(source, { mode })
          const init = { method: 'POST', body: new FormData() }
          const xhr = new XMLHttpRequest()
          const answers = ['a', 'b'].map(
            (title) => (
              init.body.set('title', title),
              fetch('api/posts', init).then((response) => response.json())
            ),
          )
          answers.push(new Promise((resolve) => (xhr.onload = () => resolve(JSON.parse(xhr.response)))))
          xhr.open('POST', 'api/posts')
          xhr.send(init.body)
          init.body.set('title', 'late')
          history.pushState(null, '', '/users/7')
          return (await Promise.all(answers)).map((row) => row.title)
        },
        blog,
        mode,
      )
      assert.deepEqual(titles, ['a', 'b', 'b'])
    })

    test(`${mode}: a route's redirect is followed`, async (t) => {
      const { page } = await open(t)
      const moved = (path, to) => ({ path, status: 303, headers: { Location: to } })
      await start(page, blog, { mode, routes: [moved('/old', '/api/profile'), moved('/loop', '/api/loop')] })
      assert.deepEqual((await call(page, 'POST', '/api/old', {})).body, blog.profile)
      await assert.rejects(get(page, '/api/loop'))
    })

    test(`${mode}: a second initialize that fails leaves the first running`, async (t) => {
      const { page } = await open(t)
      await start(page, blog, { mode })
      assert.match(await refusal(page, '/missing.json', { mode: mode === 'page' ? 'auto' : 'page' }), /404/)
      assert.deepEqual(await get(page, '/api/posts'), blog.posts)
      await page.evaluate(() => api.stop())
      assert.equal(await get(page, '/api/posts'), 'No such file')
    })

    test(`${mode}: initialize twice is harmless, even if the first is stopped late`, async (t) => {
      const { page } = await open(t)
      const counts = await page.evaluate(
        async (schema, mode) => {
          const [first, second] = await Promise.all([1, 2].map(() => TableMock.initialize(schema, { mode })))
          await fetch('/api/teams', { method: 'POST', body: '{"name":"New"}' })
          await first.stop()
          const third = await TableMock.initialize(schema, { mode })
          return [
            await second.table('teams').count(),
            await third.table('teams').count(),
            (await fetch('/api/teams/4')).status,
          ]
        },
        company,
        mode,
      )
      assert.deepEqual(counts, [4, 4, 200])
    })
  }

  test("one load's options do not carry over to the next", async (t) => {
    const { page } = await open(t)
    await start(page, company, { responses: 'plain', readOnly: true })
    await page.reload()
    await start(page, company)
    assert.equal((await call(page, 'DELETE', '/api/teams/1')).body.data, 1)
  })

  test('two APIs live side by side under different base URLs', async (t) => {
    const { page } = await open(t)
    await start(page, company)
    await start(page, blog, { baseUrl: '/api/blog/' })
    assert.deepEqual(
      [(await get(page, '/api/teams')).data.length, await get(page, '/api/blog/posts')],
      [3, blog.posts],
    )
  })
})
