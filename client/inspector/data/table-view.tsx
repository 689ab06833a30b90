import { useEffect, useRef, useState } from 'preact/hooks'
import { labelOf, rowPath, tablePath, textOf, type Row, type Table } from '../catalog.ts'
import type { Connection } from '../connection.ts'
import { formatCount, plural, shorten } from '../format.ts'
import { useLoaded } from '../hooks.ts'
import { Confirm } from '../parts/dialog.tsx'
import { Icon, IconButton } from '../parts/icon.tsx'
import { Search } from '../parts/inputs.tsx'
import { Empty, Failure, Loading } from '../parts/states.tsx'
import type { Place } from './data-view.tsx'
import { Grid, type Sort } from './grid.tsx'
import { RowEditor } from './row-editor.tsx'

const PAGE_SIZE = 50

interface Query {
  search: string
  sort?: Sort
  page: number
}

interface Props {
  connection: Connection
  table: Table
  place: Place
  onPlace(place: Place): void
}

/** One table, a page at a time. The engine searches, sorts and cuts; only that page is ever here. */
export function TableView({ connection, table, place, onPlace }: Props) {
  const [query, setQuery] = useState<Query>({ search: '', page: 0 })
  const [task, setTask] = useState<{ edit?: Row; remove?: Row }>()
  const [notice, setNotice] = useState('')
  const scroller = useRef<HTMLDivElement>(null)
  const sort = table.columns.some(({ name }) => name === query.sort?.column) ? query.sort : undefined
  const target = `${tablePath(table.name)}?${toParams({ ...query, sort }, place)}`
  const { value, error } = useLoaded(() => connection.list(target), [target, connection.revision])
  const total = value?.total ?? 0
  const lastPage = Math.max(0, Math.ceil(total / PAGE_SIZE) - 1)
  const change = (changes: Partial<Query>) => {
    setQuery({ ...query, page: 0, ...changes })
    setNotice('')
    scroller.current?.scrollTo({ top: 0 })
  }
  // Rows may go from under the last page.
  useEffect(() => void (query.page > lastPage && setQuery({ ...query, page: lastPage })), [value])
  const remove = async (row: Row) => {
    await connection.send('DELETE', rowPath(table, row))
    setNotice(`Deleted ${labelOf(table, row)}`)
  }
  const { only, from } = place
  const doomed = task?.remove

  return (
    <>
      <div class="toolbar">
        {from && <IconButton icon="previous" label={`Back to ${from.name}`} onClick={() => onPlace(from)} />}
        {only ? (
          <button class="button filter" title="Show all rows" onClick={() => onPlace({ name: table.name })}>
            <code>
              {only.column} = {shorten(textOf(only.value), 24)}
            </code>
            <span class="unseen">: show all rows</span>
            <Icon name="close" />
          </button>
        ) : (
          <Search
            label={`Search ${table.name}`}
            value={query.search}
            onInput={(search) => change({ search })}
          />
        )}
        <button class="button primary end" onClick={() => setTask({})}>
          <Icon name="plus" />
          New row
        </button>
      </div>
      <div class="scroller" ref={scroller} tabIndex={0} role="group" aria-label={`Rows of ${table.name}`}>
        {error ? (
          <Failure title="The rows could not be read" error={error} />
        ) : !value ? (
          <Loading />
        ) : total > 0 ? (
          <Grid
            table={table}
            rows={value.rows}
            sort={sort}
            onSort={(next) => change({ sort: next })}
            onFollow={(relation, key) =>
              onPlace({ name: relation.table, only: { column: relation.target, value: key }, from: place })
            }
            onEdit={(row) => setTask({ edit: row })}
            onDelete={(row) => setTask({ remove: row })}
          />
        ) : query.search || only ? (
          <Empty icon="search" title="No row matches">
            The table has {plural(table.count, 'row')}.
          </Empty>
        ) : (
          <Empty icon="table" title="No rows yet">
            Add one here, or POST to {tablePath(table.name)}.
          </Empty>
        )}
      </div>
      <Pager
        page={query.page}
        last={lastPage}
        total={total}
        notice={notice}
        onPage={(page) => change({ page })}
      />
      {doomed ? (
        <Confirm
          title={`Delete ${table.name} ${shorten(labelOf(table, doomed), 40)}?`}
          verb="Delete"
          onConfirm={() => remove(doomed)}
          onClose={() => {
            setTask(undefined)
            // The row's own button may be about to go.
            setTimeout(() => scroller.current?.focus())
          }}
        >
          This cannot be undone.{table.open || ' Rows that point to it follow their on_delete rule.'}
        </Confirm>
      ) : (
        task && (
          <RowEditor
            connection={connection}
            table={table}
            row={task.edit}
            onSaved={(row) => setNotice(`${task.edit ? 'Saved' : 'Created'} ${labelOf(table, row)}`)}
            onClose={() => setTask(undefined)}
          />
        )
      )}
    </>
  )
}

function toParams({ search, sort, page }: Query, { only }: Place): URLSearchParams {
  return new URLSearchParams({
    _start: String(page * PAGE_SIZE),
    _limit: String(PAGE_SIZE),
    ...(search && { q: search }),
    ...(sort && { _sort: sort.column, _order: sort.isDescending ? 'desc' : 'asc' }),
    ...(only && { _where: JSON.stringify({ [only.column]: { eq: only.value } }) }),
  })
}

function Pager(props: {
  page: number
  last: number
  total: number
  notice: string
  onPage(page: number): void
}) {
  const { page, last, total, notice, onPage } = props
  const [start, end] = [page * PAGE_SIZE + 1, Math.min(total, (page + 1) * PAGE_SIZE)]
  return (
    <div class="pager">
      <span class="range">
        {last > 0 && `${formatCount(start)}–${formatCount(end)} of `}
        {plural(total, 'row')}
      </span>
      <span class="notice" role="status">
        {notice}
      </span>
      <IconButton icon="first" label="First page" isOff={page === 0} onClick={() => onPage(0)} />
      <IconButton icon="previous" label="Previous page" isOff={page === 0} onClick={() => onPage(page - 1)} />
      <IconButton icon="next" label="Next page" isOff={page >= last} onClick={() => onPage(page + 1)} />
      <IconButton icon="last" label="Last page" isOff={page >= last} onClick={() => onPage(last)} />
    </div>
  )
}
