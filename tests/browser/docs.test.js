// The examples of the README and the reference pages, run as they are written. The pages on generators, routes,
// frameworks and the command line are run by the tests of those parts.
import assert from 'node:assert/strict'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { test } from 'node:test'
import { root } from '../../scripts/shell.ts'
import { call, get, inChromium, refusal, start, until } from '../support/harness.js'
import { blog } from '../support/schemas.js'
import { html } from '../support/site.js'

const read = (page) => readFileSync(join(root, page), 'utf8')
const blocks = (page, language) =>
  [...read(page).matchAll(/^```(.*)\n([^]*?)^```/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2])
const files = { '/schema.json': blocks('README.md', 'json')[0], '/db.json': blog }

inChromium('the docs', ({ open }) => {
  test("the README's page logs the three highest salaries", async (t) => {
    const spy = '<script>console.log = (value) => Array.isArray(value) && (window.logged = value)</script>'
    const { page } = await open(t, { ...files, '/': html(blocks('README.md', 'html')[0], spy) })
    const logged = await until(page, () => window.logged)
    const salaries = (await get(page, '/api/employees')).data
      .map((row) => row.salary)
      .toSorted((a, b) => b - a)
    assert.deepEqual(
      logged.map((row) => [row.salary, row.team.id]),
      logged.map((row, at) => [salaries[at], row.team_id]),
    )
    assert.equal(logged.length, 3)
  })

  for (const name of ['api', 'browsers', 'json-server']) {
    test(`the code of ${name}.md runs`, async (t) => {
      const { page } = await open(t, files)
      const code = blocks(`docs/${name}.md`, 'js')
        .join('\n')
        .replace(/^import .*/gm, 'const { initialize } = TableMock')
      const url = name === 'json-server' ? 'http://localhost:3000/posts' : '/api/teams'
      await page.evaluate(`(async () => { const initialize = TableMock.initialize; { ${code} } })()`)
      assert.equal((await call(page, 'GET', url)).status, 200)
    })
  }

  test("browsers.md's service worker serves its base URL", async (t) => {
    const { page } = await open(t, { '/sw.js': blocks('docs/browsers.md', 'js sw')[0] })
    await page.evaluate(() => navigator.serviceWorker.register('/sw.js').then(() => {}))
    assert.equal(await start(page, blog, { baseUrl: '/v1' }), 'worker')
    assert.deepEqual(
      [await get(page, '/v1/posts'), await page.evaluate(() => api.warnings)],
      [blog.posts, []],
    )
  })

  test("schema.md's sources load", async (t) => {
    const { page } = await open(t)
    for (const source of blocks('docs/schema.md', 'json'))
      assert.equal(await refusal(page, JSON.parse(source)), 'resolved')
  })

  test("http.md's requests get the answers shown, and its parameters are all known", async (t) => {
    const { page } = await open(t, files)
    await start(page, '/schema.json')
    const exchanges = [
      ...blocks('docs/http.md', 'http')
        .join('')
        .matchAll(/^(\w+) (\S+) ?(.*)\n→ (\d+) (.*)/gm),
    ]
    assert.equal(exchanges.length, 3)
    for (const [, method, url, body, status, answer] of exchanges) {
      const response = await call(page, method, url, JSON.parse(body || 'null'))
      assert.deepEqual([response.status, response.body], [Number(status), JSON.parse(answer)])
    }
    const table = read('docs/http.md').split('| To | Write |')[1].split('\n\n')[0]
    const queries = [...table.matchAll(/`([^`]+=[^`]*)`/g)].map((match) => match[1])
    for (const query of queries.filter((one) => !/address|tags|comments|=employees/.test(one))) {
      assert.equal((await call(page, 'GET', `/api/employees?${query}`)).status, 200, query)
    }
    assert.deepEqual(await page.evaluate(() => api.warnings), [])
  })
})

test('every link in the docs leads somewhere', () => {
  const anchors = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map((match) =>
      match[1]
        .toLowerCase()
        .replace(/[^\w\- ]/g, '')
        .replaceAll(' ', '-'),
    )
  const pages = [
    'README.md',
    ...readdirSync(join(root, 'docs'))
      .filter((file) => file.endsWith('.md'))
      .map((file) => `docs/${file}`),
  ]
  const broken = pages.flatMap((page) =>
    [
      ...read(page)
        .replace(/```[^]*?```|`[^`\n]*`/g, 'code')
        .matchAll(/]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page
        return !existsSync(join(root, target)) || (anchor && !anchors(target).includes(anchor))
      })
      .map(([link]) => `${page}: ${link}`),
  )
  assert.deepEqual(broken, [])
})
