import { NAMES, PEERS, type Name } from './arena.ts'
import type { Figure, Figures } from './figures.ts'
import type { Growth } from './scale.ts'
import type { Size } from './size.ts'

export interface Results {
  machine: string
  figures: Figures
  growth: Growth[]
  steadiness: number[]
  size: Size
}

export const ms = (time: number): string =>
  time < 10 ? time.toFixed(time < 1 ? 2 : 1) : Math.round(time).toLocaleString('en')
const megabytes = (bytes = NaN) => `${(bytes / 1e6).toFixed(1)} MB`
const kilobytes = (bytes: number) => `${Math.round(bytes / 1000)} KB`
const cell = (figure?: Figure) =>
  figure ? `${ms(figure.median)} <sub>${ms(figure.low)}–${ms(figure.high)}</sub>` : ''
const table = (head: string[], rows: string[][]) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')

export function report({ machine, figures, growth, steadiness, size }: Results): string {
  const names = Object.keys(NAMES) as Name[]
  const { 'generating 100,000 rows': generating, ...raced } = figures
  const times = Object.entries(raced).map(([measure, byName]) => {
    const own = byName.tablemock?.median ?? NaN
    const fastestPeer = Math.min(...PEERS.map((name) => byName[name]?.median ?? Infinity))
    return [
      measure,
      ...names.map((name) => cell(byName[name])),
      (own / (byName.floor?.median ?? NaN)).toFixed(2),
      (fastestPeer / own).toFixed(1),
    ]
  })
  const grown = growth.map((one) => [
    one.rows.toLocaleString('en'),
    ...[one.generate, one.store, one.load, one.page, one.search].map(ms),
    megabytes(one.json),
    `${megabytes(one.wasm)} (${(one.wasm / one.json).toFixed(1)}×)`,
  ])
  const speedUp = (generating?.faker?.median ?? NaN) / (generating?.tablemock?.median ?? NaN)
  return [
    `${machine} Milliseconds: the median, with the quartiles beside it.`,
    table(['', ...Object.values(NAMES), 'Times the floor', 'Times faster than the fastest peer'], times),
    `Generating 100,000 rows takes ${cell(generating?.tablemock)} ms, and ${cell(generating?.faker)} ms with faker: ${speedUp.toFixed(1)} times faster.`,
    '### Growth and memory',
    table(
      [
        'Rows',
        'Start and generate',
        'Store the seed',
        'Start and load',
        'Sorted page',
        'Search',
        'JSON',
        'WASM memory',
      ],
      grown,
    ),
    `At 100,000 rows, WASM memory is ${megabytes(steadiness[0])} after 1,000 requests and ${megabytes(steadiness[1])} after 100,000 more.`,
    '### Size',
    `\`tablemock.js\` and \`tablemock-sw.js\` gzip to ${kilobytes(size.total)} together.`,
    table(
      ['Part', 'Gzipped'],
      size.parts.map(([part, bytes]) => [part, kilobytes(bytes)]),
    ),
  ].join('\n\n')
}
