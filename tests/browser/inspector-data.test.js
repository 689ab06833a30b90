import assert from 'node:assert/strict'
import { test } from 'node:test'
import { call, get, inChromium, start, until } from '../support/harness.js'
import { blog, column, company, id } from '../support/schemas.js'
import {
  assertNothingInjected,
  DESKTOP,
  fill,
  MARKUP,
  openInspector,
  openTab,
  PHONE,
  press,
  shows,
  texts,
} from '../support/ui.js'

const nth = (position) => `tbody td:nth-child(${position})`

inChromium("the inspector's data", ({ open, tab }) => {
  const inspect = async (t, source, options) => {
    const { site, page } = await open(t, { '/source.json': source })
    await page.setViewport(DESKTOP)
    await start(page, '/source.json', { inspector: true, ...options })
    await openInspector(page)
    return { site, page }
  }

  test('100,000 rows are searched, sorted and paged with one page in the document', async (t) => {
    const code = column('code', 'string', {}, { generate: { kind: 'sequence', format: 'N-000000' } })
    const { page } = await inspect(
      t,
      { database: 'big', tables: [{ table_name: 'items', rows: 100_000, columns: [id, code] }] },
      { persist: false },
    )
    const top = 'tbody tr:first-child td:first-child'
    await shows(page, '.table-list button', ['items 100,000'])
    await shows(page, '.range', ['1–50 of 100,000 rows'])
    assert.equal((await texts(page, 'tbody tr')).length, 50)
    await press(page, 'Next page')
    await shows(page, top, ['51'])
    await press(page, 'Last page')
    await shows(page, top, ['99951'])
    await press(page, 'code')
    await shows(page, top, ['1'])
    await press(page, 'code')
    await shows(page, top, ['100000'])
    await shows(page, '[aria-sort=descending]', ['code'])
    await fill(page, '[type=search]', 'n-07777')
    await shows(page, '.range', ['10 rows'])
    await shows(page, top, ['77779'])
    await fill(page, '[type=search]', 'nothing')
    await shows(page, '.state strong', ['No row matches'])
  })

  test("create, edit and delete, with the engine's errors beside the fields, past faults and readOnly", async (t) => {
    const { page } = await inspect(t, company, { faults: [{ status: 500 }], readOnly: true })
    const stored = (key) => page.evaluate((key) => api.table('employees').get(key), key)
    await press(page, 'employees')
    await press(page, 'New row')
    await fill(page, '[name=team_id]', 'two')
    await press(page, 'Create')
    await shows(page, '[name=name] + .field-error', /name .*required/)
    await shows(page, '[name=team_id] + .field-error', /two/)
    await fill(page, '[name=name]', 'Ada')
    await fill(page, '[name=team_id]', '2')
    await fill(page, '[name=email]', (await stored(1)).email)
    await press(page, 'Create')
    await shows(page, '.field:has([aria-invalid=true]) label', ['email'])
    await fill(page, '[name=email]', '')
    await press(page, 'Create')
    await shows(page, '.pager .notice', ['Created 6'])
    assert.deepEqual(await stored(6), { id: 6, name: 'Ada', email: null, team_id: 2 })

    await press(page, 'Edit 6')
    await fill(page, '[name=name]', '007')
    await page.evaluate(() => api.table('employees').update(6, { team_id: 3 }))
    await press(page, 'Save')
    await shows(page, nth(2), /007/)
    assert.deepEqual(await stored(6), { id: 6, name: '007', email: null, team_id: 3 })

    await press(page, 'Delete 6')
    await press(page, 'Cancel')
    assert.ok(await stored(6))
    await press(page, 'Delete 6')
    await press(page, 'Delete')
    await shows(page, '.range', ['5 rows'])
    assert.equal(await stored(6), null)
  })

  test('a composite key is addressed, and a restricted delete says why', async (t) => {
    const key = { PRIMARY_KEY: true }
    const { page } = await inspect(t, {
      database: 'keys',
      tables: [
        { table_name: 'a b', columns: [id], data: [{ id: 1 }] },
        {
          table_name: 'pairs',
          columns: [column('left', 'integer', key), column('right', 'string', key)],
          relationships: [{ foreign_key_column: 'left', associated_table: 'a b' }],
          data: [{ left: 1, right: 'x,/y' }],
        },
      ],
    })
    await press(page, 'Delete 1')
    await press(page, 'Delete')
    await shows(page, 'dialog [role=alert]', /pairs/)
    await press(page, 'Cancel')
    await press(page, 'pairs')
    await press(page, 'Delete 1, x,/y')
    await press(page, 'Delete')
    await shows(page, '.state strong', ['No rows yet'])
  })

  test("a data file's rows keep their types and digits, and can gain and lose fields", async (t) => {
    const source =
      '{"posts":[{"id":9007199254740993,"v":1,"meta":{"a":1,"b":2}},{"id":2,"v":"1"}],"profile":{"name":"Blog"}}'
    const { page } = await inspect(t, source)
    const raw = (path) => page.evaluate(async (path) => (await fetch(path)).text(), path)
    await press(page, 'Edit 9007199254740993')
    await fill(page, '[name=meta]', '{a')
    await press(page, 'Save')
    await shows(page, '[name=meta] + .field-error', /not JSON/)
    await fill(page, '[name=meta]', '{"a":5}')
    await fill(page, '[name=v]', '2')
    await press(page, 'Save')
    await shows(page, 'dialog', [])
    await press(page, 'Edit 2')
    await fill(page, '[name=v]', '2')
    await press(page, 'JSON')
    await shows(page, '[aria-pressed=true]', ['JSON'])
    assert.match(await page.$eval('>>> textarea', (area) => area.value), /"v": "2"/)
    await fill(page, 'textarea', '{"id":2,"extra":""}')
    await press(page, 'Save')
    await shows(page, 'dialog', [])
    assert.equal(
      await raw('/api/posts'),
      '[{"id":9007199254740993,"v":2,"meta":{"a":5}},{"id":2,"extra":""}]',
    )

    await press(page, 'profile')
    await shows(page, 'pre', /"name": "Blog"/)
    await press(page, 'Edit')
    await fill(page, 'textarea', '{"name":"Notes"}')
    await press(page, 'Save')
    await shows(page, 'pre', /"name": "Notes"/)
  })

  test('a foreign key leads to its row, and back', async (t) => {
    const { page } = await inspect(t, { ...blog, comments: [{ id: 1, text: 'Nice', postId: '2' }] })
    await press(page, 'comments')
    await press(page, 'Go to posts 2')
    await shows(page, nth(2), ['Second'])
    await press(page, 'Back to comments')
    await press(page, 'Go to posts 2')
    await press(page, 'id = 2:')
    await shows(page, nth(2), ['First', 'Second'])
  })

  for (const mode of ['worker', 'page']) {
    test(`${mode}: it follows the writes of the app and of another tab`, async (t) => {
      const { site, page } = await inspect(t, blog, { mode })
      await call(page, 'PATCH', '/api/posts/1', { title: 'Mine' })
      await shows(page, nth(2), ['Mine', 'Second'])
      const other = await tab(t, site.url)
      await start(other, '/source.json', { mode })
      await call(other, 'POST', '/api/posts', { title: 'Theirs' })
      await page.bringToFront()
      await shows(page, nth(2), ['Mine', 'Second', 'Theirs'])
      await shows(page, '.table-list button', ['posts 3', 'comments 2', 'profile'])
    })
  }

  test('the diagram has a box for each table and a line for each relationship', async (t) => {
    const table = (name, ...parents) => ({
      table_name: name,
      columns: [id, ...parents.map((parent) => column(`${parent}_id`, 'integer'))],
      relationships: parents.map((parent) => ({
        foreign_key_column: `${parent}_id`,
        associated_table: parent,
      })),
    })
    const tables = [table('a', 'a', 'c'), table('b', 'a'), table('c', 'b'), table('__proto__')]
    const { page } = await inspect(t, { database: 'cycle', tables })
    await openTab(page, 'Diagram')
    await shows(page, '.entity button', ['a 10', 'b 10', 'c 10', '__proto__ 10'])
    await shows(page, 'path.link', ['a.a_id → a.id', 'a.c_id → c.id', 'b.a_id → a.id', 'c.b_id → b.id'])
    const lengths = await page.$$eval('>>> path.link', (paths) => paths.map((path) => path.getTotalLength()))
    assert.ok(
      lengths.every((length) => length > 20),
      String(lengths),
    )
    await page.setViewport(PHONE)
    const overflows = (wanted) => {
      const frame = document.querySelector('tablemock-inspector').shadowRoot.querySelector('.scroller')
      return frame.scrollWidth > frame.clientWidth === wanted
    }
    await press(page, '100%')
    await until(page, overflows, true)
    await press(page, 'Fit')
    await until(page, overflows, false)
    await press(page, 'b', '.entity')
    await shows(page, '[aria-current=true]', ['b 10'])
  })

  test('markup is text in names, keys, values, dialogs, the log and the diagram', async (t) => {
    const { site, page } = await inspect(t, {
      [MARKUP]: [{ id: MARKUP, [MARKUP]: MARKUP, photo: '/photo.png' }],
    })
    const check = async (selector) => {
      await shows(page, selector, /<img src=x onerror=/)
      await assertNothingInjected(page)
    }
    for (const selector of ['.table-list', 'th', 'td']) await check(selector)
    for (const action of ['Edit', 'Delete']) {
      await press(page, action)
      await check('dialog')
      await press(page, 'Cancel')
    }
    await openTab(page, 'Diagram')
    await check('.entity')
    await get(page, `/api/${encodeURIComponent(MARKUP)}`)
    await openTab(page, 'Requests')
    await press(page, `/${encodeURIComponent(MARKUP)}`)
    await check('.details')
    assert.deepEqual(
      site.requests.filter((line) => /\/x$|photo/.test(line)),
      [],
    )
  })

  test('a source with no tables says so', async (t) => {
    const { page } = await inspect(t, {})
    await shows(page, '.state strong', ['No tables'])
    await openTab(page, 'Diagram')
    await shows(page, '.state strong', ['No tables to draw'])
  })
})
