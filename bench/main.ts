import { readFileSync, writeFileSync } from 'node:fs'
import { cpus, totalmem } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import type { Browser } from 'puppeteer-core'
import { root } from '../scripts/shell.ts'
import { launch } from '../tests/support/browser.js'
import { NAMES, type Name } from './arena.ts'
import { chart } from './chart.ts'
import { Samples } from './figures.ts'
import { report } from './report.ts'
import { measureRequests } from './requests.ts'
import { measureGeneration, measureGrowth, measureSteadiness, type Growth } from './scale.ts'
import { measureSize } from './size.ts'
import { measureStartUp } from './start-up.ts'

const { values } = parseArgs({
  options: {
    parts: { type: 'string', default: 'requests,start-up,generation,growth' },
    contestants: { type: 'string', default: Object.keys(NAMES).join() },
    rows: { type: 'string', default: '1000,10000,100000' },
    million: { type: 'boolean' },
    write: { type: 'boolean' },
  },
})
const names = values.contestants.split(',') as Name[]
const counts = values.rows.split(',').map(Number)
const begins = (part: string) =>
  values.parts.split(',').includes(part) && (console.error(`Measuring ${part}…`), true)

// Puppeteer's profile is a folder on disk, so IndexedDB really writes. Its network log would slow every request.
const browser = (await launch('chromium', { protocolTimeout: 900_000, networkEnabled: false })) as Browser
const samples = new Samples()
const growth: Growth[] = []
let steadiness: number[] = []
const machine = `${await browser.version()}, headless, on ${cpus().length} cores of ${cpus()[0]?.model} with ${Math.round(totalmem() / 2 ** 30)} GB.`
try {
  if (begins('requests')) for (const count of counts) await measureRequests(browser, names, count, samples)
  if (begins('start-up')) await measureStartUp(browser, names, samples)
  if (begins('generation')) await measureGeneration(browser, samples)
  if (begins('growth')) {
    steadiness = await measureSteadiness(browser)
    for (const count of [...counts, ...(values.million ? [1_000_000] : [])])
      growth.push(await measureGrowth(browser, count))
  }
} finally {
  await browser.close()
}

const figures = samples.figures()
const text = report({ machine, figures, growth, steadiness, size: measureSize() })
console.log(text)
if (values.write) {
  const page = join(root, 'docs/performance.md')
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(
      /(?<=<!-- figures -->).*(?=<!-- \/figures -->)/s,
      () => `\n\n${text}\n\n`,
    ),
  )
  writeFileSync(join(root, 'docs/images/benchmark.svg'), chart(figures, '100,000 rows'))
}
