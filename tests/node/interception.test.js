import axios from 'axios'
import assert from 'node:assert/strict'
import http, { get } from 'node:http'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { json } from 'node:stream/consumers'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import MockApi, { initialize } from '../../dist/node.js'
import { backend } from '../cases/kit.js'
import { run, scratch } from '../support/project.js'
import { blog, company } from '../support/schemas.js'
import { serveSite } from '../support/site.js'

const MODULE = new URL('../../dist/node.js', import.meta.url)

async function start(t, source = blog, options = {}) {
  const api = await initialize(source, { log: false, ...options })
  t.after(() => api.stop())
  return api
}

/** An API in front of a real server, so that a request which it misses is seen there. */
async function inFront(t, options) {
  const site = await serveSite({ ...backend, '/other': backend['/api/echo'] })
  t.after(() => site.close())
  const baseURL = `${site.url}/api`
  const api = await start(t, blog, { baseUrl: baseURL, ...options })
  return { site, api, client: axios.create({ baseURL, proxy: false }) }
}

/** Runs a module in a process of its own, which must end by itself. */
const script = (code) =>
  run(import.meta.dirname, [process.execPath, '--input-type=module', '-e', code], { timeout: 120_000 })

test('fetch takes a relative URL, or localhost at any port', async (t) => {
  const site = await serveSite()
  t.after(() => site.close())
  assert.equal((await start(t)).mode, 'page')
  for (const url of ['/api/posts/1', 'api/posts/1', `http://localhost:${site.port}/api/posts/1`])
    assert.equal((await (await fetch(url)).json()).title, 'First')
  assert.deepEqual(site.requests, [])
})

test('axios creates, reads, uploads and is refused', async (t) => {
  const { site, client } = await inFront(t, { faults: [{ path: '/down', status: 'network' }] })
  assert.equal((await client.post('/posts', { title: 'é'.repeat(100_000) })).status, 201)
  const { data, headers } = await client.get('/posts', { params: { id: 3 } })
  assert.deepEqual([data[0].title.length, headers['x-total-count']], [100_000, '1'])
  assert.equal((await client.postForm('/posts', { title: 'Form' })).data.title, 'Form')
  assert.equal((await client.head('/posts')).headers['x-total-count'], '4')
  await assert.rejects(client.delete('/posts/9'), ({ response }) => response.data.code === 'not_found')
  await assert.rejects(client.get('/down'), (error) => error.isAxiosError && !error.response)
  assert.deepEqual(site.requests, [])
})

test('node:http is answered, also through a named import', async (t) => {
  const { site } = await inFront(t)
  const response = await new Promise((resolve) => get(`${site.url}/api/posts/1`, resolve))
  assert.deepEqual(site.requests, [])
  assert.equal((await json(response)).title, 'First')
})

test('other requests reach the network, and so do those that are passed through or paused', async (t) => {
  const { site, api, client } = await inFront(t, { unhandled: 'passthrough' })
  assert.equal((await client.post(`${site.url}/other`, 'payload')).data, 'payload')
  assert.equal(
    await (await fetch(`${site.url}/other`, { method: 'POST', body: 'payload' })).text(),
    'payload',
  )
  assert.equal((await client.get('/real')).data.first, 'Ada')
  assert.equal((await client.post('/echo', Readable.from(['pay', 'load']))).data, 'payload')
  api.use({ path: '/posts/1', handler: ({ passthrough }) => passthrough() })
  assert.equal((await client.get('/posts/1')).data.title, 'From the network')
  api.pause()
  await assert.rejects(client.get('/posts/2'), ({ response }) => response.data === 'No such file')
})

test('requests wait for an initialize that is not awaited', async (t) => {
  const site = await serveSite()
  t.after(() => site.close())
  const baseUrl = `${site.url}/api`
  const starting = new MockApi(blog, { baseUrl, log: false }).initialize()
  t.after(async () => (await starting).stop())
  const answers = await Promise.all([
    fetch(`${baseUrl}/posts`),
    axios.get(`${baseUrl}/posts`, { proxy: false }),
  ])
  assert.deepEqual(
    answers.map(({ status }) => status),
    [200, 200],
  )
})

test('each call has its own rows; the latest answers its base URL, unless it is refused', async (t) => {
  const first = await start(t)
  await first.table('posts').delete(1)
  await start(t, company, { baseUrl: '/api/hr' })
  await start(t)
  await assert.rejects(initialize({ database: 'bad', tables: 1 }), /tables/)
  await first.stop()
  assert.equal((await (await fetch('/api/posts')).json()).length, 2)
  assert.equal((await (await fetch('/api/hr/teams')).json()).data.length, 3)
  await assert.rejects(first.table('posts').list(), /stopped/)
})

test('a source may be a path or a file URL, and mistakes are explained', async (t) => {
  const file = join(scratch({ 'db.json5': '{ posts: [{ id: 1 }], /* JSON5 */ }' }), 'db.json5')
  for (const source of [file, pathToFileURL(file)])
    assert.equal(await (await start(t, source)).table('posts').count(), 1)
  await assert.rejects(initialize('missing.json'), /missing\.json does not exist/)
  await assert.rejects(initialize(undefined), /source: undefined/)
  for (const baseUrl of ['http://', '', 5])
    await assert.rejects(initialize(blog, { baseUrl }), /options\.baseUrl/)
})

test('stop puts the globals back, and so does a refused source', async () => {
  const globals = () => [globalThis.fetch, http.request, http.get, get, http.ClientRequest]
  const before = globals()
  const api = await initialize(blog)
  assert.notEqual(globalThis.fetch, before[0])
  await api.stop()
  await api.stop()
  assert.deepEqual(globals(), before)
  await assert.rejects(initialize({ database: 'bad', tables: 1 }))
  assert.deepEqual(globals(), before)
})

test('require() works, and beside import', async (t) => {
  const required = createRequire(import.meta.url)('../../dist/node.cjs')
  const { site, api, client } = await inFront(t)
  const other = await new required.default(company, { baseUrl: `${site.url}/hr`, log: false }).initialize()
  assert.equal((await client.get(`${site.url}/hr/teams`)).data.data.length, 3)
  assert.equal((await client.get('/posts')).data.length, await api.table('posts').count())
  await other.stop()
  assert.deepEqual(site.requests, [])
})

test('importing has no side effect, in either build', async () => {
  const output = await script(`
    import http from 'node:http'
    const state = () => [...Reflect.ownKeys(globalThis), fetch, http.request, ...process.eventNames(), ...process.getActiveResourcesInfo().filter((name) => name === 'Timeout')]
    new Response()
    const before = state()
    await import('${MODULE}')
    await import('${new URL('index.js', MODULE)}')
    console.log(state().filter((part) => !before.includes(part)))`)
  assert.equal(output, '[]\n')
})

test('the process ends by itself, even after requests that were given up', async (t) => {
  const site = await serveSite()
  t.after(() => site.close())
  const output = await script(`
    import axios from 'axios'
    import { initialize } from '${MODULE}'
    const api = await initialize({ posts: [] }, { log: false, faults: [{ path: '/slow', status: 'timeout' }] })
    api.on('change', () => {})
    await api.table('posts').create({})
    const [url, signal] = ['http://localhost:${site.port}/api/slow', () => AbortSignal.timeout(50)]
    const given = [
      fetch(url, { signal: signal() }),
      axios.get(url, { signal: signal(), proxy: false }),
      axios.get(url, { timeout: 50, proxy: false }),
    ]
    console.log((await Promise.allSettled(given)).map(({ reason }) => reason.name).join())`)
  assert.equal(output, 'TimeoutError,CanceledError,AxiosError\n')
})
