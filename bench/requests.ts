import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser, Page } from 'puppeteer-core'
import { root } from '../scripts/shell.ts'
import { listen } from '../scripts/static-server.ts'
import { siteFor, type Name } from './arena.ts'
import { rotated, type Samples } from './figures.ts'
import type { Data } from './rows.ts'
import { dataOf, READS, runSteps, stepOf, type Step } from './workload.ts'

const ROUNDS = 8
/** A slow contestant gets fewer requests in its turn. */
const TURN_MS = 300

export async function measureRequests(
  browser: Browser,
  names: Name[],
  count: number,
  samples: Samples,
): Promise<void> {
  const data = dataOf(count)
  const server = names.includes('json-server') ? await startJsonServer(data) : undefined
  const sites = await Promise.all(names.map((name) => siteFor(name, { '/rows.json': JSON.stringify(data) })))
  const pages = new Map<Name, Page>()
  try {
    for (const [index, name] of names.entries()) {
      const page = await browser.newPage()
      pages.set(name, page)
      await page.goto(`${sites[index]?.url}/?server=${server?.url}`)
      await page.evaluate(async () => contestant.start(await (await fetch('/rows.json')).json()))
      // tablemock stores its seed in the background, which must not slow the others. A write waits for that.
      if (name === 'tablemock')
        await page.evaluate(() => fetch('/api/users/0', { method: 'DELETE' }).then(() => {}))
    }
    const race = async (
      measure: string,
      kind: Parameters<typeof stepOf>[1],
      batch: number,
      together = false,
    ) => {
      // FakeRest embeds by a scan for each row of the table, and takes minutes for one such request.
      const racing = names.filter(
        (name) => name !== 'fakerest' || kind !== 'page with _embed' || count <= 10_000,
      )
      const sizes = new Map<Name, number>()
      // Round -1 finds how many requests fit in a turn, and round 0 warms up.
      for (let round = -1; round <= ROUNDS; round++) {
        const steps = Array.from({ length: batch }, (_, index) =>
          stepOf(data, kind, (round + 1) * batch + index),
        )
        for (const name of rotated(racing, round + 1)) {
          const size = together ? batch : (sizes.get(name) ?? 2)
          const times = await run(name, pages.get(name) as Page, steps.slice(0, size), together)
          if (round < 0) sizes.set(name, Math.ceil(TURN_MS / Math.min(...times)))
          if (round > 0) samples.add(`${measure}, ${count.toLocaleString('en')} rows`, name, times)
        }
      }
    }
    for (const kind of READS) await race(kind, kind, 20)
    await race('POST', 'POST', 20)
    if (count === 10_000) await race('200 concurrent POSTs', 'POST', 200, true)
  } finally {
    for (const page of pages.values()) await page.close()
    for (const site of sites) await site.close()
    server?.stop()
  }
}

async function run(name: Name, page: Page, steps: Step[], together: boolean): Promise<number[]> {
  await page.bringToFront()
  // Lets the tab switch, and the last contestant's garbage collection, pass.
  await sleep(100)
  const { times, answers } = await page.evaluate(runSteps, steps, together)
  if (name !== 'floor')
    assert.deepEqual(
      answers,
      steps.map((step) => step.expected),
      `${name} answered wrongly`,
    )
  return times
}

async function startJsonServer(data: Data): Promise<{ url: string; stop(): void }> {
  const folder = mkdtempSync(join(tmpdir(), 'tablemock-bench-'))
  writeFileSync(join(folder, 'db.json'), JSON.stringify(data))
  const { server, port } = await listen(() => {})
  await new Promise((resolve) => server.close(resolve))
  const program = join(root, 'bench/node_modules/json-server/lib/cli/bin.js')
  const child = spawn(
    process.execPath,
    [program, 'db.json', '--quiet', '--host', '127.0.0.1', '--port', String(port)],
    { cwd: folder, stdio: 'ignore' },
  )
  const url = `http://127.0.0.1:${port}`
  for (let tries = 0; tries < 300 && !(await fetch(`${url}/users/1`).catch(() => false)); tries++)
    await sleep(100)
  child.once('exit', () => rmSync(folder, { recursive: true }))
  return { url, stop: () => void child.kill() }
}
