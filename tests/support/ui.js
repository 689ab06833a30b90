// Drives the inspector and the playground as a person would: by names and text, with a real mouse and keyboard.
import assert from 'node:assert/strict'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test } from 'node:test'

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')

export const PHONE = { width: 375, height: 740 }
export const DESKTOP = { width: 1440, height: 900 }
export const MARKUP = '<img src=x onerror="window.injected=1">'

/** The text of each match, in the inspector if there is one, and else in the page. */
export const texts = (page, selector) =>
  page.evaluate((selector) => {
    const root = document.querySelector('tablemock-inspector')?.shadowRoot ?? document
    return [...root.querySelectorAll(selector)].map((one) => one.textContent.replace(/\s+/g, ' ').trim())
  }, selector)

/** Waits until the matches have exactly these texts, or until their joined text fits a pattern. */
export async function shows(page, selector, wanted) {
  for (const deadline = Date.now() + 60_000; ;) {
    const found = await texts(page, selector)
    try {
      return wanted instanceof RegExp
        ? assert.match(found.join('\n'), wanted)
        : assert.deepEqual(found, wanted)
    } catch (error) {
      if (Date.now() > deadline) throw error
    }
    await new Promise((resolve) => setTimeout(resolve, 25))
  }
}

/** Clicks the button with this label, or whose text starts so. An open dialog hides the others. */
export async function press(page, name, within = '*') {
  const find = (name, within) => {
    const root = document.querySelector('tablemock-inspector')?.shadowRoot ?? document
    const buttons = (root.querySelector('dialog[open]') ?? root).querySelectorAll(`${within} button`)
    const text = (one) => one.ariaLabel ?? one.textContent.replace(/\s+/g, ' ').trim()
    return [...buttons].find((one) => `${text(one)} `.startsWith(`${name} `))
  }
  await (await page.waitForFunction(find, { polling: 25 }, name, within)).click()
}

export const openTab = (page, name) => press(page, name, '[role=tablist]')

export const find = (page, selector) =>
  page.waitForFunction(
    (selector) =>
      (document.querySelector('tablemock-inspector')?.shadowRoot ?? document).querySelector(selector),
    { polling: 25 },
    selector,
  )

export async function fill(page, selector, text) {
  await (await find(page, selector)).evaluate((input) => (input.focus(), input.select()))
  await (text ? page.keyboard.sendCharacter(text) : page.keyboard.press('Backspace'))
}

export const focused = (page) =>
  page.evaluate(() => {
    const element = document.activeElement.shadowRoot?.activeElement ?? document.activeElement
    return element.ariaLabel ?? (element.name || element.textContent.trim())
  })

/** Gives files, as `{ name: text }`, to the file button. */
export async function upload(t, page, files) {
  const folder = mkdtempSync(join(tmpdir(), 'tablemock-upload-'))
  t.after(() => rmSync(folder, { recursive: true }))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  await (await find(page, '[type=file]')).uploadFile(...Object.keys(files).map((name) => join(folder, name)))
}

/** The name and the text of the file that `act` offers to save. */
export async function downloaded(t, page, act) {
  const downloadPath = mkdtempSync(join(tmpdir(), 'tablemock-download-'))
  const session = await page.browser().target().createCDPSession()
  t.after(() => rmSync(downloadPath, { recursive: true }))
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath, eventsEnabled: true })
  const begun = new Promise((resolve) => session.on('Browser.downloadWillBegin', resolve))
  const done = new Promise((resolve) =>
    session.on('Browser.downloadProgress', ({ state }) => state === 'completed' && resolve()),
  )
  await act()
  const [{ suggestedFilename: name }] = await Promise.all([begun, done])
  return { name, text: readFileSync(join(downloadPath, name), 'utf8') }
}

/** Opens the panel, at the tab of that name. */
export async function openInspector(page, tab = 'Data') {
  await press(page, 'Open the inspector')
  await openTab(page, tab)
}

export async function look(page, viewport, scheme) {
  await page.setViewport(viewport)
  await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: scheme }])
}

/** Declares a test at each size and in each colour scheme. `body` gets a function that applies them to a page. */
export function inEveryLook(title, body) {
  for (const [size, viewport] of Object.entries({ desktop: DESKTOP, phone: PHONE }))
    for (const scheme of ['light', 'dark'])
      test(`${title}: ${size}, ${scheme}`, (t) => body(t, (page) => look(page, viewport, scheme)))
}

/** Once `what` is there, axe-core finds nothing, and the page does not scroll sideways. */
export async function assertAccessible(page, what) {
  await find(page, what)
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE)
  const violations = await page.evaluate(async () => {
    const { violations } = await axe.run(document.querySelector('tablemock-inspector') ?? document, {
      resultTypes: ['violations'],
    })
    return violations.map(
      ({ id, nodes: [node] }) => `${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`,
    )
  })
  assert.deepEqual(violations, [], `${what}: ${violations.join('\n')}`)
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
    `${what} is too wide`,
  )
}

export async function assertNothingInjected(page) {
  assert.deepEqual(await texts(page, 'img[onerror]'), [])
  assert.equal(await page.evaluate(() => window.injected), undefined)
}
