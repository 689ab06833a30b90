// Generation, memory and growth, with the engine in the page.
import type { Browser, Page } from 'puppeteer-core'
import { siteFor } from './arena.ts'
import type { Samples } from './figures.ts'

const SCAN = 'status=active&score_gte=300&_sort=-score&_limit=25&_embed=notes'

export interface Growth {
  rows: number
  /** Milliseconds. */
  generate: number
  store: number
  load: number
  page: number
  search: number
  /** Bytes; the WASM memory is the higher of after seeding and after loading, with every index built. */
  json: number
  wasm: number
}

async function inFreshPage<T>(browser: Browser, use: (page: Page) => Promise<T>): Promise<T> {
  const site = await siteFor('generation')
  const page = await browser.newPage()
  await page.goto(site.url)
  return use(page).finally(() => page.close().then(() => site.close()))
}

/** Each run is the first of its size in its page, after ten rows have loaded the code. */
export async function measureGeneration(browser: Browser, samples: Samples): Promise<void> {
  for (let round = 0; round < 7; round++) {
    await inFreshPage(browser, async (page) => {
      await page.evaluate(async () => void (await generation.start(10, false), await generation.faker(10)))
      samples.add('generating 100,000 rows', 'tablemock', [
        await page.evaluate(() => generation.start(100_000, false)),
      ])
      samples.add('generating 100,000 rows', 'faker', [await page.evaluate(() => generation.faker(100_000))])
    })
  }
}

export function measureGrowth(browser: Browser, rows: number): Promise<Growth> {
  return inFreshPage(browser, async (page) => {
    const start = () => page.evaluate((rows) => generation.start(rows, true), rows)
    const list = async (query: string) => {
      const times: number[] = []
      for (let run = 0; run < 7; run++)
        times.push(await page.evaluate((query) => generation.list(query), query))
      return times.toSorted((a, b) => a - b)[3] ?? NaN
    }
    const use = async () => ({
      page: await list(SCAN),
      search: await list('q=garcia&_limit=25'),
      wasm: await page.evaluate(() => generation.wasmBytes()),
    })
    const generate = await start()
    const store = await page.evaluate(() => generation.write())
    const seeded = await use()
    await page.reload()
    const load = await start()
    await page.evaluate(() => generation.write())
    const wasm = Math.max(seeded.wasm, (await use()).wasm)
    return {
      rows,
      generate,
      store,
      load,
      ...seeded,
      wasm,
      json: await page.evaluate(() => generation.jsonBytes()),
    }
  })
}

/** WASM bytes at 100,000 rows: after 1,000 requests, and after 100,000 more. */
export function measureSteadiness(browser: Browser): Promise<number[]> {
  return inFreshPage(browser, async (page) => {
    await page.evaluate(() => generation.start(100_000, false))
    const after = (requests: number) =>
      page.evaluate((requests) => generation.exercise(requests).then(generation.wasmBytes), requests)
    return [await after(1000), await after(100_000)]
  })
}
