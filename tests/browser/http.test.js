// The HTTP behaviour as apps see it. The engine's own tests go into each rule; these check the way to it.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { call, get, inBrowsers, start } from '../support/harness.js'
import { blog, company } from '../support/schemas.js'
import { html } from '../support/site.js'

const axios = readFileSync(new URL('../../node_modules/axios/dist/axios.min.js', import.meta.url))

inBrowsers('HTTP', ({ open }) => {
  for (const mode of ['worker', 'page']) {
    test(`${mode}: statuses, headers and bodies`, async (t) => {
      const { site, page } = await open(t)
      await start(page, blog, { mode })
      const created = await call(page, 'POST', '/api/posts/1/comments', { text: '名前 😀' })
      assert.deepEqual([created.status, created.headers.location], [201, `${site.url}/api/comments/3`])
      assert.deepEqual(await get(page, created.headers.location), { text: '名前 😀', postId: 1, id: 3 })
      const paged = await call(page, 'GET', '/api/comments?_page=1&_limit=2&_sort=-id&_expand=post#top')
      assert.deepEqual([paged.body[0].post.title, paged.headers['x-total-count']], ['First', '3'])
      assert.match(paged.headers.link, /_page=2&_limit=2&_sort=-id&_expand=post>; rel="next"/)
      assert.deepEqual((await call(page, 'PUT', '/api/profile', { name: 'New' })).body, { name: 'New' })
      const statuses = []
      for (const request of [
        ['HEAD', '/api/posts'],
        ['OPTIONS', '/api/posts'],
        ['POST', '/api/posts', 'text'],
        ['GET', '/api/post'],
        ['DELETE', '/api/posts'],
        ['POST', '/api/posts', { id: 1 }],
        ['POST', '/api/posts', { id: [] }],
      ]) {
        statuses.push((await call(page, ...request)).status)
      }
      assert.deepEqual(statuses, [200, 204, 400, 404, 405, 409, 422])
      assert.deepEqual(site.apiRequests(), [])
    })

    test(`${mode}: forms and Request objects`, async (t) => {
      const { page } = await open(t)
      await start(page, company, { mode, responses: 'plain' })
      const rows = await page.evaluate(async () => {
        const form = new FormData()
        form.set('name', new File(['hi'], 'a.txt', { type: 'text/plain' }))
        form.set('team_id', '2')
        const request = new Request('/api/employees', {
          method: 'POST',
          body: new URLSearchParams({ name: 'Zoë', team_id: '3' }),
        })
        return [
          await (await fetch('/api/employees', { method: 'POST', body: form })).json(),
          await (await fetch(request)).json(),
        ]
      })
      assert.deepEqual(rows, [
        { id: 6, name: 'data:text/plain;base64,aGk=', email: null, team_id: 2 },
        { id: 7, name: 'Zoë', email: null, team_id: 3 },
      ])
    })

    test(`${mode}: axios, with its errors, timeouts and aborts`, async (t) => {
      const { page } = await open(t, { '/': html('<script src="/axios.js"></script>'), '/axios.js': axios })
      await start(page, company, { mode })
      const seen = await page.evaluate(async () => {
        const failure = (request) =>
          request.catch((error) => error.response?.data.errors[0].field ?? error.code)
        const aborter = new AbortController()
        const aborted = failure(axios.get('/api/teams?_delay=2000', { signal: aborter.signal }))
        setTimeout(() => aborter.abort(), 20)
        return [
          (await axios.post('/api/employees', { name: 'Ada' })).data.data,
          (await axios.post('/api/employees/6', { name: 'Eve' })).data.message,
          (await axios.get('api/employees/6')).data.data.name,
          (await axios.get('/api/employees', { params: { id: [1, 2] } })).headers['x-total-count'],
          (await axios.get('/api/teams/1', { responseType: 'blob' })).data.size > 0,
          await failure(axios.post('/api/employees', {})),
          await failure(axios.get('/api/teams?_delay=2000', { timeout: 50 })),
          await aborted,
        ]
      })
      assert.deepEqual(seen, [
        6,
        'Data updated successfully',
        'Eve',
        '2',
        true,
        'name',
        'ECONNABORTED',
        'ERR_CANCELED',
      ])
    })

    test(`${mode}: an XMLHttpRequest goes through its states, and can be used again`, async (t) => {
      const { page } = await open(t, { '/note.txt': 'from the server' })
      await start(page, blog, { mode })
      const seen = await page.evaluate(async () => {
        const xhr = new XMLHttpRequest()
        const states = new Set()
        xhr.onreadystatechange = () => states.add(xhr.readyState)
        const load = (url) =>
          new Promise((resolve) => {
            xhr.onload = () => setTimeout(resolve, 0, xhr.responseText)
            xhr.open('GET', url)
            xhr.send()
          })
        return [await load('/api/profile'), [...states], await load('/note.txt')]
      })
      assert.deepEqual(seen, ['{"name":"Blog"}', [1, 2, 3, 4], 'from the server'])
    })

    test(`${mode}: other requests are never touched`, async (t) => {
      const files = {
        '/src/api/posts.ts': 'source',
        '/api-docs': 'docs',
        '/api/module.js': 'export default 7',
      }
      const { page } = await open(t, files)
      await start(page, blog, { mode })
      assert.deepEqual(
        [await get(page, '/src/api/posts.ts'), await get(page, '/api-docs')],
        ['source', 'docs'],
      )
      assert.equal(await page.evaluate(async (url) => (await import(url)).default, '/api/module.js'), 7)
      const synchronous = await page.evaluate(() => {
        const xhr = new XMLHttpRequest()
        xhr.open('GET', '/api-docs', false)
        xhr.send()
        return xhr.responseText
      })
      assert.equal(synchronous, 'docs')
    })
  }
})
