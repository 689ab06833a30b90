// What the engine's `describe` command answers.

export interface Column {
  name: string
  type: string
  required: boolean
  unique: boolean
  /** The engine gives it a value when none is sent. */
  filled: boolean
  allowed: unknown[]
}

export interface Relation {
  column: string
  /** The parent table, and its column. */
  table: string
  target: string
}

export interface Table {
  name: string
  count: number
  /** From a data file, so any field may be written. */
  open: boolean
  key: string[]
  columns: Column[]
  relations: Relation[]
}

export interface Catalog {
  tables: Table[]
  singles: string[]
}

export type Row = Record<string, unknown>

export const isNumeric = ({ type }: Column): boolean =>
  ['integer', 'float', 'decimal', 'number'].includes(type)

export const relationOf = (table: Table, column: Column): Relation | undefined =>
  table.relations.find((relation) => relation.column === column.name)

/** A field may be named `constructor`, and be missing from this row. */
export const cellOf = (row: Row, name: string): unknown => (Object.hasOwn(row, name) ? row[name] : undefined)

export const textOf = (value: unknown): string =>
  typeof value === 'string' ? value : (JSON.stringify(value) ?? '')

const keyOf = (table: Table, row: Row) => table.key.map((name) => textOf(row[name]))

export const labelOf = (table: Table, row: Row): string => keyOf(table, row).join(', ')

export const tablePath = (name: string): string => `/${encodeURIComponent(name)}`

export const rowPath = (table: Table, row: Row): string =>
  `${tablePath(table.name)}/${keyOf(table, row).map(encodeURIComponent).join(',') || '%00'}`
