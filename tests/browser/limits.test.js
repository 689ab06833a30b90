import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { call, get, inBrowsers, start } from '../support/harness.js'
import { blog } from '../support/schemas.js'

// No input is known to crash the engine, so this traps inside it: in the clock, which it reads as it runs a write.
const TRAP = `{
  const [{ now }, { arrayBuffer }] = [Date, Request.prototype]
  Request.prototype.arrayBuffer = function () {
    if (this.url.endsWith('?crash')) setTrap(2)
    return arrayBuffer.call(this)
  }
  const setTrap = (calls) => {
    Date.now = () => {
      if (!new Error().stack.includes('wasm') || --calls > 0) return now()
      Date.now = now
      throw new WebAssembly.RuntimeError('unreachable')
    }
  }
}`

inBrowsers('limits', ({ open }) => {
  for (const mode of ['worker', 'page']) {
    test(`${mode}: past a limit the refusal is clear, and the engine lives on`, async (t) => {
      const { page } = await open(t)
      await start(page, blog, { mode })
      const answers = await page.evaluate(async () => {
        const post = async (body) => (await (await fetch('/api/posts', { method: 'POST', body })).json()).code
        const nested = (depth) => `{"a":${'['.repeat(depth)}${']'.repeat(depth)}}`
        return [
          await post(nested(100_000)),
          await post('1'.repeat(65 << 20)),
          (await post(nested(97))) ?? 'stored',
        ]
      })
      assert.deepEqual(answers, ['too_large', 'too_large', 'stored'])
      await page.reload()
      await start(page, blog, { mode: 'page' })
      assert.equal((await get(page, '/api/posts')).length, 3)
    })

    test(`${mode}: a crash is a 500, and the engine starts again with the stored rows`, async (t) => {
      const worker = readFileSync(new URL('../../dist/tablemock-sw.js', import.meta.url), 'utf8')
      const { page } = await open(t, { '/tablemock-sw.js': TRAP + worker })
      await start(page, blog, { mode })
      await call(page, 'DELETE', '/api/posts/1')
      const crashed = await call(page, 'POST', '/api/posts?crash', {})
      assert.deepEqual([crashed.status, crashed.body.code], [500, 'internal'])
      assert.deepEqual(await get(page, '/api/posts'), [blog.posts[1]])
      assert.equal((await call(page, 'POST', '/api/posts', { title: 'fine' })).status, 201)
    })
  }
})
