import { useId, useMemo } from 'preact/hooks'
import { relationOf, type Catalog, type Table } from '../catalog.ts'
import { formatCount } from '../format.ts'
import { Icon } from '../parts/icon.tsx'
import { Empty } from '../parts/states.tsx'
import { layOutTables, type Box } from './diagram-layout.ts'
import { Zoom } from './zoom.tsx'

/** The layout runs on the app's thread, and grows faster than the number of tables. */
const MOST_TABLES = 100

export function Diagram({ catalog, onVisit }: { catalog: Catalog; onVisit(table: string): void }) {
  const id = useId()
  const tables = catalog.tables.slice(0, MOST_TABLES)
  const shape = JSON.stringify(tables.map((table) => ({ ...table, count: 0 })))
  const { width, height, boxes, links } = useMemo(() => layOutTables(tables), [shape])
  if (tables.length === 0)
    return (
      <Empty icon="table" title="No tables to draw">
        Tables and their relationships appear here.
      </Empty>
    )
  return (
    <>
      {catalog.tables.length > MOST_TABLES && (
        <p class="badge warn cut">
          The first {MOST_TABLES} of {formatCount(catalog.tables.length)} tables
        </p>
      )}
      <Zoom width={width} height={height}>
        <svg width={width} height={height} aria-hidden="true">
          <marker
            id={id}
            viewBox="-1 -6 10 12"
            refX={8}
            markerWidth={10}
            markerHeight={12}
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0 0L8-5M0 0L8 5" />
          </marker>
          {links.map(({ title, path }) => (
            <path class="link" d={path} marker-end={`url(#${id})`}>
              <title>{title}</title>
            </path>
          ))}
        </svg>
        {tables.map((table, index) => (
          <Entity key={table.name} table={table} box={boxes[index] as Box} onVisit={onVisit} />
        ))}
      </Zoom>
    </>
  )
}

function Entity({ table, box, onVisit }: { table: Table; box: Box; onVisit(table: string): void }) {
  const hidden = table.columns.length - box.columns.length
  return (
    <div class="entity" style={{ left: `${box.x}px`, top: `${box.y}px`, width: `${box.width}px` }}>
      <button title={`Show the rows of ${table.name}`} onClick={() => onVisit(table.name)}>
        <span class="name">{table.name}</span> <span class="badge">{formatCount(table.count)}</span>
      </button>
      <ul>
        {box.columns.map((column) => {
          const relation = relationOf(table, column)
          return (
            <li class={relation && 'linked'}>
              <span class="name">{column.name}</span>
              {table.key.includes(column.name) && <Icon name="key" />}
              <span class="type">{relation ? `→ ${relation.table}` : column.type}</span>
            </li>
          )
        })}
        {hidden > 0 && <li class="muted">and {formatCount(hidden)} more</li>}
      </ul>
    </div>
  )
}
