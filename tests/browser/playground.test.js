import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { before, test } from 'node:test'
import { buildPlayground } from '../../scripts/playground-site.ts'
import { root } from '../../scripts/shell.ts'
import { sendFile } from '../../scripts/static-server.ts'
import { inBrowsers, inChromium, until } from '../support/harness.js'
import { column, id } from '../support/schemas.js'
import { html } from '../support/site.js'
import {
  assertAccessible,
  assertNothingInjected,
  DESKTOP,
  downloaded,
  fill,
  find,
  focused,
  inEveryLook,
  MARKUP,
  openTab,
  PHONE,
  press,
  shows,
  texts,
  upload,
} from '../support/ui.js'

const SQL = 'CREATE TABLE books (id INTEGER PRIMARY KEY, title TEXT NOT NULL);'
const BODY = '[aria-label="Response body"] pre'
const schemaOf = (columns, rows) =>
  JSON.stringify({ database: 'own', tables: [{ table_name: 'notes', rows, columns }] }, null, 2)

let folder
before(async () => (folder = await buildPlayground()))

async function paste(page, text) {
  await (await find(page, '.cm-content')).evaluate((editor) => editor.focus())
  await page.keyboard.down('Control')
  await page.keyboard.press('a')
  await page.keyboard.up('Control')
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer()
    clipboardData.setData('text/plain', text)
    document.activeElement.dispatchEvent(
      new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
    )
  }, text)
}

const drop = (page, files) =>
  page.evaluate((files) => {
    const dataTransfer = new DataTransfer()
    for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name))
    document
      .querySelector('.cm-content')
      .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))
  }, files)

const tables = (page, names) => shows(page, '[aria-label=Table] option', names)

inBrowsers('the playground in every browser', ({ open }) => {
  test('answers its first request, and gets ready to work offline', async (t) => {
    const { site, page } = await open(t, {}, { folder })
    await shows(page, BODY, /"job_title"/)
    await shows(page, '.health', ['Ready to work offline'])
    assert.deepEqual(site.apiRequests(), [])
  })
})

inChromium('the playground', ({ open, tab }) => {
  const visit = async (t, example) => {
    const { site, page } = await open(t, {}, { folder })
    const errors = []
    page.on('pageerror', (error) => errors.push(error.message))
    t.after(() => assert.deepEqual(errors, []))
    await page.setViewport(DESKTOP)
    await shows(page, '.summary', /200 OK/)
    if (example) await press(page, example)
    return { site, page }
  }

  test('npm start prints a URL that serves it', async (t) => {
    const options = { cwd: root, env: { ...process.env, PORT: '0' }, stdio: ['ignore', 'pipe', 'inherit'] }
    const server = spawn(process.execPath, ['--import', 'tsx', 'scripts/start.ts', '--js'], options)
    const ended = once(server, 'exit')
    t.after(() => (server.kill(), ended))
    let url
    for await (const line of createInterface(server.stdout)) if ((url = /http:\S+/.exec(line)?.[0])) break
    assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/)
    await shows(await tab(t, url), '.summary', /200 OK/)
  })

  test('under any path, after one visit, all of it works with no server and keeps what was written', async (t) => {
    const prefix = '/some/deep%20path'
    const serve = (request, response) =>
      sendFile(folder, request.url.split('?')[0].slice(prefix.length), response)
    const files = Object.fromEntries(['', ...readdirSync(folder)].map((file) => [`${prefix}/${file}`, serve]))
    const { site, page } = await open(t, files, { path: `${prefix}/` })
    await page.setViewport(PHONE)
    await shows(page, '.health', ['Ready to work offline'])
    await press(page, 'POST Create')
    await press(page, 'Send')
    await shows(page, BODY, /"data": 49/)
    assert.deepEqual(
      site.requests.filter((line) => !line.includes(prefix)),
      [],
    )
    await site.close()
    await page.reload()
    await shows(page, '.summary', /49 in all/)
    await press(page, 'Dashboard')
    await shows(page, '.chart .caption', ['visitors', 'revenue', 'latency_ms', 'active_users'])
    await press(page, 'Your own')
    await paste(page, SQL)
    await tables(page, ['books'])
    await press(page, 'Employees')
    await shows(page, '.summary', /49 in all/)
  })

  for (const example of ['Employees', 'Shop', 'Dashboard', 'db.json']) {
    test(`${example}: it has no warnings, and every ready-made request does what it says`, async (t) => {
      const { page } = await visit(t, example)
      await shows(page, '.source .badge', ['Live'])
      await openTab(page, 'Console')
      await shows(page, '.summary', /200 OK/)
      for (const name of await texts(page, '[aria-label=Table] option')) {
        await page.select('[aria-label=Table]', name)
        await until(
          page,
          (name) => document.querySelector('[name=path]').value.split('?')[0] === `/${name}`,
          name,
        )
        for (const label of await texts(page, '.table-list button')) {
          await press(page, label, '.table-list')
          if (!label.startsWith('GET')) await press(page, 'Send')
          await shows(page, '.summary .status', /^\d/)
          const [status] = await texts(page, '.summary .status')
          // A row that others point to is kept.
          const wanted = label.includes('Break') ? /^422/ : label.includes('Delete') ? /^(200|409)/ : /^20/
          assert.match(status, wanted, `${name}: ${label}: ${await texts(page, BODY)}`)
          if (label.includes('With'))
            await shows(page, BODY, new RegExp(`"${label.split(' ').at(-1)}": [[{]`))
        }
      }
      assert.deepEqual(await texts(page, '.problems li'), [])
    })
  }

  test("the shop's pictures are drawn, and the chart follows the rows", async (t) => {
    const { page } = await visit(t, 'Shop')
    await until(
      page,
      () => [...document.querySelectorAll('td img')].filter((image) => image.naturalWidth > 0).length === 50,
    )
    await press(page, 'Dashboard')
    await find(page, 'polyline')
    assert.equal(await page.$eval('polyline', (line) => line.points.length), 90)
    await page.evaluate(() =>
      fetch('/api/metrics', { method: 'POST', body: '{"day":"2030-01-01","visitors":12345}' }),
    )
    await shows(page, '.chart:first-of-type > p', ['12,345 2030-01-01'])
  })

  test('the console shows status, time and headers, a network error, and a snippet that runs', async (t) => {
    const { page } = await visit(t)
    await shows(page, '.summary', /^200 OK [\d.]+ m?s 48 in all$/)
    await press(page, 'Headers')
    await shows(page, '.console pre', /x-total-count: 48/)
    const name = `O'Neil \\ "</script>"`
    await press(page, 'PATCH Update')
    await fill(page, '[name=path]', "/employees/2?it's=\\")
    await fill(page, '.request textarea', JSON.stringify({ name }))
    await press(page, 'Code')
    const code = await page.$eval('.console pre', (block) => block.textContent)
    assert.doesNotMatch(code, /<\/script/)
    assert.equal(await page.evaluate(`(async () => { ${code}; return result.data })()`), 2)
    assert.equal(
      await page.evaluate(async () => (await (await fetch('/api/employees/2')).json()).data.name),
      name,
    )

    await openTab(page, 'Controls')
    await page.select('[name=status]', 'network')
    await press(page, 'Add fault')
    await shows(page, '.conditions', ['1 fault'])
    await openTab(page, 'Console')
    await press(page, 'Send')
    await shows(page, '.summary', /^Failed/)
  })

  test('the setup snippet and the downloaded source make a working app', async (t) => {
    const { page } = await visit(t, 'db.json')
    await openTab(page, 'Use in your app')
    const { name, text } = await downloaded(t, page, () => press(page, 'Download'))
    await press(page, 'Script tag')
    const snippet = await page.$eval('[aria-label="index.html"] pre', (block) => block.textContent)
    const app = await open(t, { '/': html(snippet, ''), [`/${name}`]: text })
    await press(app.page, 'Open the inspector')
    await openTab(app.page, 'Requests')
    await shows(app.page, 'td:is(:nth-child(2), :nth-child(3))', ['/posts', '200'])
  })

  test('problems are marked where they are, while the last good API runs on', async (t) => {
    const { page } = await visit(t)
    await paste(page, schemaOf([id, column('text', 'strng'), column('n', 'integer', { UNIQ: true })]))
    await shows(page, '.problems code', [
      'tables[0].columns[1].type',
      'tables[0].columns[2].constraints.UNIQ',
    ])
    await page.$eval('.cm-scroller', (scroller) => scroller.scrollTo(0, 0))
    await shows(page, '.cm-lintRange-error', ['"type": "strng"', '"UNIQ": true'])
    await press(page, 'tables[0].columns[1].type')
    assert.equal(await page.evaluate(() => String(getSelection())), '"type": "strng"')
    await press(page, 'Send')
    await shows(page, '.summary', /48 in all/)

    await paste(page, '{\n  // JSON5\n  posts: [1 true],\n}')
    await shows(page, '.cm-lintRange-error', ['true'])
    await page.reload()
    await shows(page, '.problems code', /^line 3/)
    await shows(page, '.api strong', ['Not running yet'])
    await press(page, 'Restore')
    await press(page, 'Restore')
    await shows(page, '.summary', /48 in all/)
    await shows(page, '.cm-lintRange-error', [])
  })

  test('a pasted schema, db.json, SQL or CSV becomes an API', async (t) => {
    const { page } = await visit(t, 'Your own')
    await shows(page, '.api strong', ['Your API appears here'])
    await paste(page, schemaOf([id], 3))
    await shows(page, '.summary', /3 in all/)
    await paste(page, JSON.stringify({ [MARKUP]: [{ id: 1, [MARKUP]: MARKUP }, { id: 1 }] }))
    await shows(page, BODY, /<img src=x/)
    await shows(page, '.problems .note', /<img src=x/)
    await assertNothingInjected(page)
    await paste(page, 'id,city\n1,Oslo\n2,Lima\n')
    await shows(page, BODY, /"city": "Lima"/)
    await paste(page, 'CREATE TABLE books (\n  id INTEGER,,\n  title TEXT\n);')
    await shows(page, '.cm-lintRange-error', ['id INTEGER,,'])
    await paste(page, SQL)
    await tables(page, ['books'])
    await press(page, 'To schema')
    await shows(page, '.cm-content', /"table_name": "books"/)
  })

  test('files can be dropped or opened; replacing earlier work asks first', async (t) => {
    const { page } = await visit(t)
    await drop(page, { 'teams.csv': 'id,name\n1,Red\n', 'players.csv': 'id,name,team_id\n1,Kim,1\n' })
    await shows(page, '[aria-label=Table] option', /^(?=[^]*teams)(?=[^]*players)/)
    await upload(t, page, { 'books.sql': SQL })
    await shows(page, 'dialog h2', ['Replace your source?'])
    await press(page, 'Replace')
    await tables(page, ['books'])
    await drop(page, { 'empty.sql': '' })
    await shows(page, '.source [role=alert]', /empty\.sql/)
    await tables(page, ['books'])
  })

  test('a long seed shows its progress', async (t) => {
    const { page } = await visit(t, 'Your own')
    await paste(
      page,
      schemaOf([id, column('name', 'string'), column('email', 'string'), column('bio', 'string')], 100_000),
    )
    await shows(page, '.loading', /Seeding[\d,]+ of 100,000 rows/)
    await shows(page, '.summary', /100000 in all/)
  })

  test('the keyboard gets past the editor to the console', async (t) => {
    const { page } = await visit(t)
    const stops = []
    while (stops.length < 30 && stops.at(-1) !== 'GET One row') {
      await page.keyboard.press('Tab')
      stops.push(await focused(page))
    }
    assert.deepEqual(stops.slice(5), ['Open', 'Source', 'Console', 'Table', 'GET List', 'GET One row'])
    await page.keyboard.press('Enter')
    await shows(page, BODY, /"data": \{ "id": 1,/)
  })

  inEveryLook('it passes axe-core', async (t, applyLook) => {
    const { page } = await visit(t)
    await applyLook(page)
    const check = (selector) => assertAccessible(page, selector)
    await check('.json-string')
    await press(page, 'POST Create')
    await check('textarea')
    await press(page, 'Dashboard')
    await check('.plot')
    await openTab(page, 'Use in your app')
    await check('.setup')
    await press(page, 'Your own')
    await check('.cm-placeholder')
    await paste(page, schemaOf([column('text', 'strng')]))
    await check('.cm-lintRange-error')
  })
})
