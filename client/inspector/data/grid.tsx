import { cellOf, isNumeric, labelOf, relationOf, textOf } from '../catalog.ts'
import type { Column, Relation, Row, Table } from '../catalog.ts'
import { formatCount, shorten } from '../format.ts'
import { Icon, IconButton } from '../parts/icon.tsx'
import { isPicture, Picture } from '../parts/picture.tsx'
import { useRovingRows } from '../parts/roving-rows.ts'

/** A data file can have thousands of fields, and a value can be megabytes long. The editor shows the rest. */
const MOST_COLUMNS = 60
const MOST_CHARACTERS = 200

export interface Sort {
  column: string
  isDescending: boolean
}

interface Props {
  table: Table
  rows: Row[]
  sort: Sort | undefined
  onSort(sort: Sort | undefined): void
  onFollow(relation: Relation, value: unknown): void
  onEdit(row: Row): void
  onDelete(row: Row): void
}

export function Grid({ table, rows, sort, onSort, onFollow, onEdit, onDelete }: Props) {
  const { handlers, tabIndexOf } = useRovingRows(rows.length)
  const columns = table.columns.slice(0, MOST_COLUMNS)
  const hidden = table.columns.length - columns.length
  const alignment = (column: Column) =>
    isNumeric(column) && !relationOf(table, column) && !table.key.includes(column.name)
      ? 'numeric'
      : undefined

  const header = (column: Column) => {
    const own = sort?.column === column.name ? sort : undefined
    const next = own?.isDescending ? undefined : { column: column.name, isDescending: own !== undefined }
    return (
      <th
        key={column.name}
        class={alignment(column)}
        aria-sort={own && (own.isDescending ? 'descending' : 'ascending')}
      >
        <button title={`${column.type}. Sort by this column`} onClick={() => onSort(next)}>
          {table.key.includes(column.name) && <Icon name="key" />}
          {column.name}
          {own && <Icon name={own.isDescending ? 'down' : 'up'} />}
        </button>
      </th>
    )
  }

  const cell = (column: Column, value: unknown, tabIndex: number) => {
    if (value == null) return <span class="null">{value === null && 'null'}</span>
    const text = shorten(textOf(value), MOST_CHARACTERS)
    const relation = relationOf(table, column)
    if (relation)
      return (
        <button
          class="reference"
          tabIndex={tabIndex}
          aria-label={`Go to ${relation.table} ${text}`}
          onClick={() => onFollow(relation, value)}
        >
          {text}
          <Icon name="link" />
        </button>
      )
    const plain = <bdi class={`value-${typeof value}`}>{text}</bdi>
    return isPicture(value) ? <Picture url={value} fallback={plain} /> : plain
  }

  return (
    <table class="grid">
      <thead>
        <tr>
          {columns.map(header)}
          <th class="row-actions">
            {hidden > 0 && `${formatCount(hidden)} more`}
            <span class="unseen"> Actions</span>
          </th>
        </tr>
      </thead>
      <tbody {...handlers}>
        {rows.map((row, index) => {
          const tabIndex = tabIndexOf(index)
          const label = labelOf(table, row)
          return (
            <tr key={label}>
              {columns.map((column) => (
                <td class={alignment(column)} onDblClick={() => onEdit(row)}>
                  {cell(column, cellOf(row, column.name), tabIndex)}
                </td>
              ))}
              <td class="row-actions">
                <IconButton
                  icon="edit"
                  tabIndex={tabIndex}
                  label={`Edit ${label}`}
                  onClick={() => onEdit(row)}
                />
                <IconButton
                  icon="trash"
                  tabIndex={tabIndex}
                  label={`Delete ${label}`}
                  onClick={() => onDelete(row)}
                />
              </td>
            </tr>
          )
        })}
      </tbody>
    </table>
  )
}
