import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { test } from 'node:test'
import { call, inBrowsers, inChromium, refusal, start, until } from '../support/harness.js'
import { blog, column, company, id } from '../support/schemas.js'
import { html } from '../support/site.js'
import { fill, openInspector, openTab, press, shows, texts } from '../support/ui.js'

const ON = { inspector: true }
const dist = (file) => new URL(`../../dist/${file}`, import.meta.url)
const counted = (page, count) =>
  until(page, (count) => document.querySelectorAll('tablemock-inspector').length === count, count)
const asked = (site) => site.requests.filter((line) => line.includes('inspector'))

inBrowsers('the inspector in every browser', ({ open }) => {
  for (const mode of ['worker', 'page']) {
    test(`${mode}: shows rows, styled, under a strict content security policy`, async (t) => {
      const headers = {
        'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
      }
      const { page } = await open(t, { '/': html().replace('data:,', '/none') }, { headers })
      await page.evaluate(() => {
        window.violations = []
        addEventListener('securitypolicyviolation', (event) => violations.push(event.violatedDirective))
      })
      await start(page, blog, { ...ON, mode })
      await counted(page, 1)
      await page.evaluate(() =>
        (window.root = document.querySelector('tablemock-inspector').shadowRoot)
          .querySelector('button')
          .click(),
      )
      await shows(page, 'tbody td:nth-child(2)', ['First', 'Second'])
      await call(page, 'POST', '/api/posts', { title: 'Third' })
      await shows(page, 'tbody td:nth-child(2)', ['First', 'Second', 'Third'])
      assert.equal(
        await page.evaluate(() => getComputedStyle(root.querySelector('.panel')).position),
        'fixed',
      )
      assert.deepEqual(await page.evaluate(() => violations), [])
    })
  }
})

inChromium('loading the inspector', ({ open, tab }) => {
  test('none of it is in the other files', () => {
    for (const file of ['tablemock.js', 'tablemock-sw.js', 'index.js', 'node.js'])
      assert.doesNotMatch(readFileSync(dist(file), 'utf8'), /adoptedStyleSheets/, file)
    assert.match(readFileSync(dist('tablemock-inspector.js'), 'utf8'), /adoptedStyleSheets/)
  })

  test('it is fetched when asked for, shows once, and follows configure and stop', async (t) => {
    const { site, page } = await open(t)
    await page.evaluate(() => void (window.nativeFetch = fetch))
    await start(page, blog)
    assert.deepEqual(asked(site), [])
    await page.evaluate(() => api.configure({ inspector: true }))
    await counted(page, 1)
    await page.evaluate(() => api.configure({ inspector: false }))
    await counted(page, 0)
    await Promise.all([start(page, blog, ON), start(page, company, ON)])
    await openInspector(page)
    await shows(page, '.table-list button', ['teams 3', 'employees 5'])
    await counted(page, 1)
    await page.evaluate(async () => (await api.pause(), api.stop()))
    await counted(page, 0)
    assert.ok(await page.evaluate(() => fetch === nativeFetch))
    assert.deepEqual(asked(site), ['GET /tablemock-inspector.js'])
  })

  test('from <head>, it logs a request that was answered before its file came', async (t) => {
    let release
    const released = new Promise((resolve) => (release = resolve))
    const script = `TableMock.initialize('/db.json', { inspector: true }); window.answer = fetch('/api/posts/1')`
    const { site, page } = await open(t, {
      '/db.json': blog,
      '/app': html('', `<script src="/tablemock.js"></script><script>${script}</script>`),
      '/tablemock-inspector.js': async (_, response) => (
        await released,
        response.end(readFileSync(dist('tablemock-inspector.js')))
      ),
    })
    await page.goto(`${site.url}/app`, { waitUntil: 'domcontentloaded' })
    await page.evaluate(async () => (await window.answer).text())
    release()
    await openInspector(page, 'Requests')
    await press(page, '/posts/1')
    await shows(page, '.details pre', /"title": "First"/)
  })

  test('it waits for a <body> that is slow to come', async (t) => {
    const head = `<script src="/tablemock.js"></script><script>TableMock.initialize('/db.json', { inspector: true })</script>`
    const { page } = await open(t, {
      '/db.json': blog,
      '/': html('', `${head}<script src="/slow.js"></script>`),
      '/slow.js': (_, response) => setTimeout(() => response.end(), 700),
    })
    await counted(page, 1)
    assert.equal(await page.evaluate(() => document.body.nextElementSibling.localName), 'tablemock-inspector')
  })

  test('the ES module loads it as a chunk', async (t) => {
    const script = `import { initialize } from '/index.js'; window.api = await initialize(${JSON.stringify(blog)})`
    const { site, page } = await open(t, { '/': html('', `<script type="module">${script}</script>`) })
    await until(page, () => 'api' in window)
    assert.deepEqual(asked(site), [])
    await page.evaluate(() => api.configure({ inspector: true }))
    await openInspector(page)
    await shows(page, '.range', ['2 rows'])
    assert.deepEqual(asked(site), ['GET /inspector.js'])
  })

  test('a missing or stale file is a warning that names the fix, and the API runs', async (t) => {
    const stale = `globalThis[Symbol.for('tablemock.inspector')] = { version: '0.0.0' }`
    for (const [file, reason] of [
      [null, /is missing/],
      [stale, /another release/],
    ]) {
      const { page } = await open(t, { '/tablemock-inspector.js': file })
      await start(page, blog, ON)
      const warning = await until(page, () => api.warnings[0])
      assert.match(warning, reason)
      assert.match(warning, /npx tablemock init/)
      assert.equal((await call(page, 'GET', '/api/posts')).status, 200)
    }
  })

  test('it is found beside the worker when it is not beside the script', async (t) => {
    const { page } = await open(t, {
      '/': html('', '<script src="/vendor/tablemock.js"></script>'),
      '/vendor/tablemock.js': readFileSync(dist('tablemock.js')),
    })
    await start(page, blog, ON)
    await counted(page, 1)
  })

  test('it works from file://', async (t) => {
    const page = await tab(t, new URL('fixtures/on-disk.html', import.meta.url).href)
    assert.equal(await start(page, blog, ON), 'page')
    await openInspector(page)
    await shows(page, '.range', ['2 rows'])
  })

  test('with offline, it comes back open after a reload with no server', async (t) => {
    const script = `window.ready = TableMock.initialize('/db.json', { inspector: true, offline: true })`
    const { site, page } = await open(t, { '/db.json': blog, '/': html(`<script>${script}</script>`) })
    await openInspector(page)
    await until(page, async () => (await ready) && !!(await caches.match('/tablemock-inspector.js')))
    await site.close()
    await page.reload()
    await shows(page, '.range', ['2 rows'])
  })

  test('it shows the progress of a first long seed', async (t) => {
    const { page } = await open(t)
    const columns = [id, column('name', 'string'), column('email', 'string'), column('bio', 'string')]
    await page.evaluate(
      (schema) => {
        window.seen = new Set()
        const look = () =>
          document.querySelector('tablemock-inspector')?.shadowRoot.textContent.match(/Seeding \d+%/)?.[0]
        setInterval(() => look() && seen.add(look()), 10)
        TableMock.initialize(schema, { inspector: true })
      },
      { database: 'long', tables: [{ table_name: 'people', rows: 200_000, columns }] },
    )
    await until(page, () => seen.size > 1)
    await shows(page, '.launcher', ['Open the inspector of tablemock'])
  })

  test("the progress of another tab's seed goes away", async (t) => {
    const schema = {
      database: 'shared',
      tables: [
        {
          table_name: 'people',
          rows: 30_000,
          columns: [id, column('name', 'string'), column('email', 'string')],
        },
      ],
    }
    const { site, page } = await open(t)
    await start(page, schema, ON)
    const other = await tab(t, site.url)
    await start(other, schema)
    await page.bringToFront()
    await Promise.all([shows(page, '.launcher', /Seeding/), other.evaluate(() => api.reset({ seed: 2 }))])
    await shows(page, '.launcher', ['Open the inspector of tablemock'])
  })

  test('a refused source shows its problems, until a good one starts', async (t) => {
    const { page } = await open(t)
    await refusal(page, { database: 'x', tables: [{ table_name: 't', columns: [column('a', 'strng')] }] }, ON)
    await shows(page, '.launcher', /Not started/)
    await openInspector(page)
    await shows(page, '[role=alert]', /tables\[0\]\.columns\[0\]\.type .*strng/)
    await start(page, blog, ON)
    await shows(page, '.range', ['2 rows'])
  })

  test('it and the app keep their styles and keys to themselves', async (t) => {
    const style =
      '* { color: red !important; letter-spacing: 9px !important; opacity: .5 } html { font-size: 3px; --ink: red }'
    const { page } = await open(t, {
      '/': html(`<style>${style}</style><button class="button">App</button>`),
    })
    const appButton = () => page.evaluate(() => document.querySelector('button').offsetHeight)
    const before = await appButton()
    await page.evaluate(() => ((window.keys = 0), addEventListener('keydown', () => keys++)))
    await start(page, blog, ON)
    await openInspector(page)
    await fill(page, '[type=search]', 'Sec')
    await page.keyboard.type('ond')
    await shows(page, '.range', ['1 row'])
    const seen = await page.evaluate(() => {
      const { color, letterSpacing, fontSize } = getComputedStyle(
        document.querySelector('tablemock-inspector').shadowRoot.querySelector('td'),
      )
      return [color, letterSpacing, fontSize, keys]
    })
    assert.deepEqual(seen, ['rgb(26, 31, 29)', 'normal', '13px', 0])
    assert.equal(await appButton(), before)
    await openTab(page, 'Requests')
    assert.deepEqual(await texts(page, '.state strong'), ['No requests yet'])
  })
})
