import assert from 'node:assert/strict'
import { test } from 'node:test'
import { call, get, inChromium, start } from '../support/harness.js'
import { blog, company } from '../support/schemas.js'
import {
  assertAccessible,
  DESKTOP,
  downloaded,
  fill,
  find,
  focused,
  inEveryLook,
  openInspector,
  openTab,
  press,
  shows,
  texts,
  upload,
} from '../support/ui.js'

inChromium("the inspector's log and controls", ({ open }) => {
  const inspect = async (t, source, tab, options) => {
    const { page } = await open(t, { '/api/real': 'From the server', '/api/posts': 'Real posts' })
    await page.setViewport(DESKTOP)
    await start(page, source, { inspector: true, ...options })
    if (tab) await openInspector(page, tab)
    return page
  }

  test("the log names what answered, shows bodies, and leaves out the inspector's own requests", async (t) => {
    const page = await inspect(t, blog, 'Data', {
      routes: [{ path: '/hello', body: { hi: true } }],
      faults: [{ path: '/comments', status: 503 }],
      unhandled: 'passthrough',
    })
    await press(page, 'Delete 2')
    await press(page, 'Delete')
    await shows(page, '.range', ['1 row'])
    await call(page, 'POST', '/api/posts', { title: 'Sent' })
    for (const path of ['hello', 'comments?a=1', 'real']) await get(page, `/api/${path}`)
    await openTab(page, 'Requests')
    const logged = [
      'GET /real 200 network',
      'GET /comments?a=1 503 fault',
      'GET /hello 200 route',
      'POST /posts 201 table',
    ]
    await shows(page, 'td:not(:last-child)', logged.join(' ').split(' '))
    await shows(page, 'td:last-child', /^([\d.]+ m?s\n?){4}$/)
    await press(page, '/posts')
    await shows(page, '[aria-label="Request body"] pre', ['{ "title": "Sent" }'])
    await shows(page, '[aria-label="Response body"] pre', /"id": \d/)
    await fill(page, '[type=search]', 'get 503')
    await shows(page, 'td.path', ['/comments?a=1'])
    await press(page, 'Clear')
    await shows(page, '.state strong', ['No requests yet'])
  })

  test('the log keeps the last 200 requests', async (t) => {
    const page = await inspect(t, blog, 'Requests', { mode: 'page' })
    await page.evaluate(async () => {
      for (let n = 1; n <= 230; n++) await fetch(`/api/posts/${n}`)
    })
    await shows(
      page,
      'td.path',
      Array.from({ length: 200 }, (_, index) => `/posts/${230 - index}`),
    )
  })

  test('delay, faults and pause change what the app gets', async (t) => {
    const page = await inspect(t, blog, 'Controls')
    await fill(page, '[name=min]', '999999')
    await press(page, 'Set delay')
    await shows(page, '[role=alert]', /options\.delay/)
    await fill(page, '[name=min]', '300')
    await press(page, 'Set delay')
    await shows(page, '.conditions', ['+300 ms'])
    const first = () =>
      Promise.race([
        fetch('/api/posts').then(() => 'answer'),
        new Promise((done) => setTimeout(done, 250, 'timer')),
      ])
    assert.equal(await page.evaluate(first), 'timer')
    await press(page, 'None')
    await shows(page, '.conditions', [''])

    await fill(page, '[name=path]', '/comments')
    await (await find(page, '[name=status]')).select('429')
    await press(page, 'Add fault')
    await shows(page, '.conditions', ['1 fault'])
    assert.equal((await call(page, 'GET', '/api/comments')).status, 429)
    assert.equal((await call(page, 'GET', '/api/posts')).status, 200)
    await press(page, 'Remove the fault on /comments')
    await shows(page, '.fault', [])
    assert.equal((await call(page, 'GET', '/api/comments')).status, 200)

    await press(page, 'Pause the API')
    await shows(page, '.conditions', ['Paused'])
    assert.equal(await get(page, '/api/posts'), 'Real posts')
    await openTab(page, 'Data')
    await shows(page, '.range', ['2 rows'])
    await page.evaluate(async () => (await api.resume(), api.configure({ delay: [5, 9] })))
    await shows(page, '.conditions', ['+5–9 ms'])
  })

  test('reset asks first, and takes a seed', async (t) => {
    const page = await inspect(t, company, 'Controls')
    const rows = () => page.evaluate(() => api.export())
    const usual = await rows()
    await fill(page, '[name=seed]', '42')
    await press(page, 'Reset…')
    await press(page, 'Cancel')
    assert.deepEqual(await rows(), usual)
    await press(page, 'Reset…')
    await press(page, 'Reset')
    await shows(page, '.notice', /Seeded again with “42”/)
    const seeded = await rows()
    assert.notDeepEqual(seeded, usual)
    await page.evaluate(() => api.reset({ seed: 42 }))
    assert.deepEqual(await rows(), seeded)
  })

  test('export saves a data file; import asks first, and a bad file changes nothing', async (t) => {
    const page = await inspect(t, company, 'Controls')
    const rows = () => page.evaluate(() => api.export())
    const before = await rows()
    const { name, text } = await downloaded(t, page, () => press(page, 'Export'))
    assert.deepEqual([name, JSON.parse(text)], ['db.json', before])
    await upload(t, page, { 'bad.json': '{"teams":[{"id":1}]}' })
    await press(page, 'Replace')
    await shows(page, '[role=alert]', /name/)
    await upload(t, page, { 'good.json': '{"teams":[{"id":7,"name":"Only"}],"employees":[]}' })
    await shows(page, 'dialog h2', ['Replace all data?'])
    assert.deepEqual(await rows(), before)
    await press(page, 'Replace')
    await shows(page, '.notice', /Imported good\.json/)
    await openTab(page, 'Data')
    await shows(page, '.table-list button', ['teams 1', 'employees 0'])
  })

  test('the keyboard alone opens it, edits a row and closes it', async (t) => {
    const page = await inspect(t, blog)
    const key = async (name, expected) => {
      await page.keyboard.press(name)
      await find(page, `${expected}:focus`)
    }
    const tabTo = async (name) => {
      for (let step = 0; (await focused(page)) !== name; step++) {
        assert.ok(step < 40, `Tab never reaches ${name}`)
        await page.keyboard.press('Tab')
      }
    }
    await find(page, '.launcher')
    await key('Tab', '.launcher')
    await key('Enter', '[role=tab]')
    await page.keyboard.press('ArrowLeft')
    await shows(page, '[aria-selected=true]', ['Controls'])
    await page.keyboard.press('Home')
    await shows(page, '.range', ['2 rows'])
    await tabTo('Edit 1')
    await key('ArrowDown', '[aria-label="Edit 2"]')
    await key('Enter', '[name=title]')
    await key('Escape', '[aria-label="Edit 2"]')
    await shows(page, 'dialog', [])
    await key('Enter', '[name=title]')
    await page.keyboard.press('End')
    await page.keyboard.type(' post')
    await key('Enter', '[aria-label="Edit 2"]')
    await shows(page, 'td', /Second post/)
    await tabTo('Delete 2')
    await key('Enter', 'dialog button')
    assert.equal(await focused(page), 'Cancel')
    await tabTo('Delete')
    await key('Enter', '.scroller')
    await key('Escape', '.launcher')
    assert.deepEqual(await texts(page, '.panel'), [])
  })

  inEveryLook('every view passes axe-core', async (t, applyLook) => {
    const page = await inspect(t, company, undefined, { delay: 1, faults: [{ path: '/teams' }] })
    await applyLook(page)
    await call(page, 'POST', '/api/employees', { name: 'Ada' })
    for (const path of ['teams', 'none']) await get(page, `/api/${path}`)
    const check = (selector) => assertAccessible(page, selector)
    await check('.launcher .badge')
    await openInspector(page)
    await press(page, 'employees')
    await check('.reference')
    await press(page, 'New row')
    await press(page, 'Create')
    await check('[aria-invalid=true]')
    await press(page, 'Cancel')
    await openTab(page, 'Requests')
    await press(page, '/teams')
    await check('.details')
    await press(page, 'Clear')
    await check('.state')
    await openTab(page, 'Diagram')
    await check('.entity')
    await openTab(page, 'Controls')
    await check('.fault')
    await press(page, 'Reset…')
    await check('dialog')
  })
})
