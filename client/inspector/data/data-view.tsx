import { useEffect, useRef } from 'preact/hooks'
import type { Catalog } from '../catalog.ts'
import type { Connection } from '../connection.ts'
import { formatCount } from '../format.ts'
import { Icon } from '../parts/icon.tsx'
import { Empty } from '../parts/states.tsx'
import { SingleView } from './single-view.tsx'
import { TableView } from './table-view.tsx'

/** A table or a single resource, and the one row of it that a foreign key led to. */
export interface Place {
  name: string
  only?: { column: string; value: unknown }
  /** Where that foreign key was. */
  from?: Place
}

interface Props {
  connection: Connection
  catalog: Catalog
  place: Place | undefined
  onPlace(place: Place): void
}

export function DataView({ connection, catalog: { tables, singles }, place: wanted, onPlace }: Props) {
  const content = useRef<HTMLDivElement>(null)
  const list = useRef<HTMLDivElement>(null)
  // A foreign key may lead to a table that is out of sight in the list.
  useEffect(() => {
    if (wanted)
      list.current
        ?.querySelector('[aria-current=true]')
        ?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  }, [wanted?.name])
  const names = [...tables.map((table) => table.name), ...singles]
  const [first] = names
  if (first === undefined)
    return (
      <Empty icon="table" title="No tables">
        Add a table to the schema, or an array to the data file.
      </Empty>
    )
  const place = wanted && names.includes(wanted.name) ? wanted : { name: first }
  const table = tables.find(({ name }) => name === place.name)
  const follow = (next: Place) => {
    onPlace(next)
    content.current?.focus()
  }
  return (
    <div class="data">
      <div class="table-list" role="group" aria-label="Tables" ref={list}>
        {names.map((name, index) => (
          <button
            key={name}
            aria-current={name === place.name}
            title={name}
            onClick={() => onPlace({ name })}
          >
            <Icon name={tables[index] ? 'table' : 'braces'} />
            <span class="name">{name}</span>{' '}
            {tables[index] && <span class="count">{formatCount(tables[index].count)}</span>}
          </button>
        ))}
      </div>
      <div class="column" tabIndex={-1} ref={content}>
        {table ? (
          <TableView
            key={JSON.stringify([place.name, place.only])}
            connection={connection}
            table={table}
            place={place}
            onPlace={follow}
          />
        ) : (
          <SingleView key={place.name} connection={connection} name={place.name} />
        )}
      </div>
    </div>
  )
}
