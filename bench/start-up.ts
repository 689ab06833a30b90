import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser } from 'puppeteer-core'
import { stopWorkers } from '../tests/support/harness.js'
import { siteFor, type Name } from './arena.ts'
import { rotated, type Samples } from './figures.ts'

const ROUNDS = 9

/** Gives the row's id, and the milliseconds since the navigation began. */
const FIRST_ANSWER = `window.first = contestant.start(10000)
  .then(() => fetch('/api/users/10000'))
  .then((response) => response.json())
  .then((row) => [Number(row.id), performance.now()])`

export async function measureStartUp(browser: Browser, names: Name[], samples: Samples): Promise<void> {
  for (let round = 0; round <= ROUNDS; round++) {
    for (const name of rotated(
      names.filter((one) => one !== 'json-server'),
      round,
    )) {
      // A new port is a new origin, with no worker, cache or storage.
      const site = await siteFor(name, {}, FIRST_ANSWER)
      const page = await browser.newPage()
      const measure = async (title: string, navigate: () => Promise<unknown>) => {
        await sleep(300)
        await navigate()
        const [id, time] = (await page.evaluate('first')) as [number, number]
        assert.equal(id, name === 'floor' ? 1 : 10_000)
        if (round > 0) samples.add(`${title}, 10,000 rows`, name, [time])
        // A write waits until tablemock's seed is stored.
        await page.evaluate(() =>
          fetch('/api/users', {
            method: 'POST',
            body: '{"name":"a","email":"b","status":"c","score":1,"bio":"d"}',
          }).then(() => {}),
        )
      }
      await measure('first visit to first answer', () => page.goto(site.url))
      await measure('reload to first answer', () => page.reload())
      await stopWorkers(page)
      await measure('reload with the worker stopped', () => page.reload())
      await page.close()
      await site.close()
    }
  }
}
