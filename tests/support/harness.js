import { after, before, describe } from 'node:test'
import { ENGINES, launch } from './browser.js'
import { serveSite } from './site.js'

/**
 * Declares a suite in each of `engines`. `open(t, files)` serves a new site and gives a tab on it; both close
 * when the test `t` ends. `tab(t, url)` gives another tab.
 */
export function inBrowsers(title, declare, engines = ENGINES) {
  for (const engine of engines.filter((one) => ENGINES.includes(one))) {
    describe(`${title} (${engine})`, () => {
      let browser
      before(async () => (browser = await launch(engine)))
      after(() => browser.close())
      const tab = async (t, url) => {
        const page = await browser.newPage()
        t.after(() => page.close().catch(() => {}))
        await page.goto(url)
        return page
      }
      const open = async (t, files, { path = '/', ...options } = {}) => {
        const site = await serveSite(files, options)
        t.after(() => site.close())
        return { site, page: await tab(t, site.url + path) }
      }
      declare({ engine, open, tab })
    })
  }
}

export const inChromium = (title, declare) => inBrowsers(title, declare, ['chromium'])

/** Initializes in the page, leaves the handle in `window.api`, and gives its mode. */
export const start = (page, source, options = {}) =>
  page.evaluate(async (...args) => (window.api = await TableMock.initialize(...args)).mode, source, {
    log: false,
    ...options,
  })

/** The message that `initialize` rejects with. */
export const refusal = (page, source, options = {}) =>
  page.evaluate(
    (...args) =>
      TableMock.initialize(...args).then(
        () => 'resolved',
        (error) => error.message,
      ),
    source,
    options,
  )

/** One fetch from the page. A body is sent as JSON, and the answer is parsed if it is JSON. */
export const call = (page, method, url, body = null) =>
  page.evaluate(
    async (method, url, body) => {
      const response = await fetch(url, { method, body: body && JSON.stringify(body) })
      const text = await response.text()
      const isJson = text && response.headers.get('content-type')?.includes('json')
      return {
        status: response.status,
        headers: Object.fromEntries(response.headers),
        body: isJson ? JSON.parse(text) : text,
      }
    },
    method,
    url,
    body,
  )

export const get = async (page, url) => (await call(page, 'GET', url)).body

/** Waits until `condition` holds in the page, and gives its value. */
export async function until(page, condition, ...args) {
  for (const deadline = Date.now() + 20_000; Date.now() < deadline;) {
    const value = await page.evaluate(condition, ...args)
    if (value) return value
    await new Promise((resolve) => setTimeout(resolve, 25))
  }
  throw new Error(`Never true: ${condition}`)
}

/** Stops the service workers, as the browser does to idle ones. Chromium only. */
export async function stopWorkers(page) {
  const session = await page.createCDPSession()
  await session.send('ServiceWorker.enable')
  await session.send('ServiceWorker.stopAllWorkers')
  await session.detach()
}
