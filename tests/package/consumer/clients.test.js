import axios from 'axios'
import { initialize } from 'tablemock'
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import schema from './schema.json'

const client = axios.create({ baseURL: `${process.env.SITE}/api`, proxy: false })
let api

beforeEach(async () => {
  api = await initialize(schema, { responses: 'plain', log: false })
})
afterEach(() => api.stop())

test('axios reads, writes and is refused', async () => {
  expect((await client.get('/products')).data).toHaveLength(3)
  expect((await client.post('/products', { name: 'é' })).data).toEqual({ id: 4, name: 'é', price: null })
  await expect(client.post('/products', {})).rejects.toMatchObject({ response: { status: 422 } })
})

test.each(['fetch', 'axios'])("%s sends the environment's own forms and files", async (name) => {
  const post = async (path, body) =>
    name === 'axios'
      ? (await client.post(path, body)).data
      : (await fetch(`/api${path}`, { method: 'POST', body })).json()
  const form = new FormData()
  form.set('name', 'Form')
  expect((await post('/products', form)).name).toBe('Form')
  expect((await post('/products', new URLSearchParams({ name: 'Params' }))).name).toBe('Params')
  expect((await post('/products', new Blob(['{"name":"Blob"}']))).name).toBe('Blob')
  form.set('file', new File(['content'], 'a.txt'))
  api.use({
    path: '/upload',
    handler: async ({ request }) => /filename="a.txt".*content/s.test(await request.text()),
  })
  expect(await post('/upload', form)).toBe(true)
})

test('a route answers with bytes', async () => {
  api.use({ path: '/blob', body: new Blob(['blob']) }, { path: '/bytes', body: new Uint8Array([65]) })
  expect(await (await fetch('/api/blob')).text()).toBe('blob')
  expect((await client.get('/bytes')).data).toBe('A')
})

test('an abort ends the wait', async () => {
  api.configure({ delay: 240_000 })
  const controller = new AbortController()
  const { signal } = controller
  const requests = Promise.allSettled([
    fetch('/api/products', { signal }),
    client.get('/products', { signal }),
  ])
  setTimeout(() => controller.abort(), 20)
  expect((await requests).map(({ reason }) => reason.name)).toEqual(['AbortError', 'CanceledError'])
})

test('fake timers hold back a delay, and nothing else', async () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  expect((await fetch('/api/products')).status).toBe(200)
  const slow = fetch('/api/products?_delay=200000')
  await vi.advanceTimersByTimeAsync(200_000)
  expect((await slow).status).toBe(200)
})
