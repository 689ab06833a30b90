import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { before, describe, test } from 'node:test'
import { inChromium, until } from '../support/harness.js'
import { filesMatching, install, run, startServer, write } from '../support/project.js'
import { serveSite } from '../support/site.js'

const VITE = ['node_modules/vite/bin/vite.js']
const SERVERS = { react: VITE, vue: VITE, angular: ['node_modules/@angular/cli/bin/ng.js', 'serve'] }

const hasRows = (count) => document.querySelectorAll('tbody tr').length === count
const shows = (selector, text) => document.querySelector(selector)?.textContent.includes(text)
const table = (page) =>
  page.$$eval('tbody tr', (rows) =>
    rows.map((row) => [...row.cells].slice(0, 3).map((cell) => cell.textContent)),
  )

async function submit(page, values) {
  for (const [index, value] of values.entries())
    await page.locator(`label:nth-of-type(${index + 1}) input`).fill(value)
  await page.click('button[type=submit]')
}

async function clickThrough(page) {
  await until(page, hasRows, 6)
  const seeded = await table(page)
  assert.match(seeded[0][1], /^\S+@\S+$/)

  await submit(page, ['A', 'ada@example.com', 'London'])
  await until(page, shows, '[role=alert]', 'name')
  assert.deepEqual(await page.$$eval('input', (all) => all.map((one) => one.ariaInvalid)), [
    'true',
    'false',
    'false',
  ])

  await submit(page, ['Ada'])
  await until(page, hasRows, 7)
  assert.equal(await page.$eval('[role=alert]', (alert) => alert.textContent), '')

  await page.click('tbody tr:last-child button:first-child')
  await until(page, () => document.querySelector('input').value === 'Ada')
  await submit(page, ['Ada Byron'])
  await until(page, shows, 'tbody tr:last-child', 'Ada Byron')

  await page.click('tbody tr:first-child button:last-child')
  await until(page, hasRows, 6)
  await page.reload()
  await until(page, hasRows, 6)
  assert.deepEqual(await table(page), [...seeded.slice(1), ['Ada Byron', 'ada@example.com', 'London']])
}

inChromium('the demo apps', ({ tab }) => {
  for (const [name, server] of Object.entries(SERVERS)) {
    describe(name, () => {
      let app
      before(async () => (app = await install(`demo/${name}`)))

      test('lists, creates, edits, deletes, shows a refusal, and follows a saved schema', async (t) => {
        const { url } = await startServer(t, app, [...server, '--host', '127.0.0.1', '--port', '0'])
        const page = await tab(t, url)
        await clickThrough(page)
        assert.match(await page.evaluate(() => navigator.serviceWorker.controller.scriptURL), /tablemock-sw/)

        const schema = JSON.parse(readFileSync(join(app, 'schema.json'), 'utf8'))
        write(app, {
          'schema.json': { ...schema, database: 'saved', tables: [{ ...schema.tables[0], rows: 2 }] },
        })
        await page.waitForFunction(hasRows, {}, 2)
      })

      test('its production build holds no tablemock, and calls the real backend', async (t) => {
        await run(app, ['npm', 'run', 'build'])
        const folder = join(app, 'dist')
        assert.deepEqual(filesMatching(folder, /tablemock|entity_name/i), [])
        const rows = [{ id: 1, name: 'From the server', email: 'a@example.com', city: 'Oslo' }]
        const backend = (_, response) => response.end(JSON.stringify(name === 'vue' ? { data: rows } : rows))
        const site = await serveSite({ '/api/contacts': backend }, { folder })
        t.after(() => site.close())
        await until(await tab(t, site.url), shows, 'tbody', 'From the server')
      })
    })
  }
})
