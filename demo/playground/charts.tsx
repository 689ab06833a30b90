import { useState } from 'preact/hooks'
import { isNumeric, relationOf, tablePath, textOf, type Table } from '../../client/inspector/catalog.ts'
import type { Connection } from '../../client/inspector/connection.ts'
import { useLoaded } from '../../client/inspector/hooks.ts'
import { Empty, Failure, Loading } from '../../client/inspector/parts/states.tsx'

const MOST_POINTS = 500
const MOST_CHARTS = 12

const timeOf = ({ columns, key }: Table) =>
  columns.find((column) => !(key.includes(column.name) && (isNumeric(column) || column.type === 'uuid')))

const measuresOf = (table: Table) =>
  table.columns.filter(
    (column) => isNumeric(column) && !table.key.includes(column.name) && !relationOf(table, column),
  )

/** A table whose first column after its id is a date, and which has numbers to draw against it. */
export const isSeries = (table: Table): boolean =>
  ['date', 'date_time', 'timestamp'].includes(timeOf(table)?.type ?? '') && measuresOf(table).length > 0

export const Charts = ({ connection, tables }: { connection: Connection; tables: Table[] }) => (
  <div class="scroller charts" role="group" aria-label="Charts" tabIndex={0}>
    {tables.slice(0, MOST_CHARTS).map((table) => (
      <TableCharts key={table.name} connection={connection} table={table} />
    ))}
  </div>
)

function TableCharts({ connection, table }: { connection: Connection; table: Table }) {
  const time = timeOf(table)?.name ?? ''
  const target = `${tablePath(table.name)}?${new URLSearchParams({ _sort: `-${time}`, _limit: String(MOST_POINTS) })}`
  const { value, error } = useLoaded(() => connection.list(target), [target, connection.revision])
  if (error) return <Failure title="The rows could not be read" error={error} />
  if (!value) return <Loading />
  const rows = value.rows.filter((row) => row[time] != null).reverse()
  return (
    <>
      <code class="muted">GET /api{target}</code>
      {measuresOf(table)
        .slice(0, MOST_CHARTS)
        .map(({ name }) => (
          <Chart
            key={name}
            name={name}
            points={rows.flatMap((row) =>
              typeof row[name] === 'number' ? { at: textOf(row[time]), value: row[name] } : [],
            )}
          />
        ))}
    </>
  )
}

const formatValue = (value: number) => value.toLocaleString('en', { maximumFractionDigits: 2 })

/** A line in a box of 100 by 100, which is stretched to the card. The figure above it follows the pointer. */
function Chart({ name, points }: { name: string; points: { at: string; value: number }[] }) {
  const [pointed, setPointed] = useState<number>()
  const index = Math.min(pointed ?? Infinity, points.length - 1)
  const shown = points[index]
  if (!shown || points.length < 2)
    return (
      <div class="chart">
        <Empty icon="pulse" title={name}>
          A line needs two rows with a value.
        </Empty>
      </div>
    )
  const values = points.map(({ value }) => value)
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const x = (position: number) => (100 * position) / (points.length - 1)
  const y = (value: number) => (high === low ? 50 : 100 - (100 * (value - low)) / (high - low))
  const line = values.map((value, position) => `${x(position).toFixed(2)},${y(value).toFixed(2)}`).join(' ')
  const point = ({ clientX, currentTarget }: PointerEvent) => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect()
    setPointed(Math.max(0, Math.round(((clientX - left) / width) * (points.length - 1))))
  }
  return (
    <div class="chart">
      <span class="caption">{name}</span>
      <p>
        <strong>{formatValue(shown.value)}</strong> <span class="muted">{shown.at}</span>
      </p>
      <div
        class="plot"
        role="img"
        aria-label={`${name}: ${points.length} values between ${formatValue(low)} and ${formatValue(high)}`}
      >
        <div class="scale">
          <span>{formatValue(high)}</span>
          <span>{formatValue(low)}</span>
        </div>
        <div class="line" onPointerMove={point} onPointerLeave={() => setPointed(undefined)}>
          <svg viewBox="0 0 100 100" preserveAspectRatio="none">
            <path d="M0 0H100M0 50H100M0 100H100" />
            <polygon points={`0,100 ${line} 100,100`} />
            <polyline points={line} />
          </svg>
          <i style={{ left: `${x(index)}%`, top: `${y(shown.value)}%` }} />
        </div>
        <div class="axis">
          <span>{points[0]?.at}</span>
          <span>{points.at(-1)?.at}</span>
        </div>
      </div>
    </div>
  )
}
