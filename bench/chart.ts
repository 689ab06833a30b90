import { NAMES, type Name } from './arena.ts'
import type { Figures } from './figures.ts'
import { ms } from './report.ts'

const MEASURES = ['filtered, sorted page', 'search', 'page with _embed', 'POST']
const [PANEL_WIDTH, PANEL_HEIGHT, LABEL_WIDTH, BAR_ROOM] = [420, 172, 130, 230]

/** One panel of bars for each kind of request, each on a linear scale of its own. */
export function chart(figures: Figures, rows: string): string {
  const panels = MEASURES.map((measure, index) => {
    const medians = (Object.keys(NAMES) as Name[]).map(
      (name) => [name, figures[`${measure}, ${rows}`]?.[name]?.median ?? 0] as const,
    )
    const longest = Math.max(...medians.map(([, time]) => time))
    const bars = medians.map(([name, time], row) => {
      const [y, width] = [26 + row * 22, Math.max(1, (time / longest) * BAR_ROOM)]
      return `<g${name === 'tablemock' ? ' class="own"' : ''}><text x="${LABEL_WIDTH - 8}" y="${y + 12}" text-anchor="end">${NAMES[name]}</text><rect x="${LABEL_WIDTH}" y="${y}" width="${width.toFixed(1)}" height="15" rx="2"/><text x="${(LABEL_WIDTH + width + 6).toFixed(1)}" y="${y + 12}">${time > 0 ? ms(time) : 'too slow to measure'}</text></g>`
    })
    const place = `${(index % 2) * PANEL_WIDTH + 10} ${Math.floor(index / 2) * PANEL_HEIGHT + 44}`
    return `<g transform="translate(${place})"><text class="title" x="${LABEL_WIDTH}" y="14">${measure}</text>\n${bars.join('\n')}</g>`
  })
  const title = `Median milliseconds per request at ${rows}; shorter is better`
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${2 * PANEL_WIDTH + 20} ${2 * PANEL_HEIGHT + 48}" role="img" aria-label="${title}">
<style>text{font:13px system-ui,sans-serif;fill:#3b4250}.title,.own text{font-weight:700;fill:#151922}g rect{fill:#b4bcc9}.own rect{fill:#0d7a68}</style>
<rect width="100%" height="100%" rx="8" fill="#fff"/>
<text class="title" x="20" y="28" style="font-size:16px">${title}</text>
${panels.join('\n')}
</svg>
`
}
