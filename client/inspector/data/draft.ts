// Between a row and the text of its form. Whether a value is valid is for the engine to say.
import type { Details } from '../../../host/error.ts'
import { cellOf, isNumeric, textOf, type Column, type Row, type Table } from '../catalog.ts'
import { parseJson } from '../json.ts'

/** The text of the fields that were touched. */
export type Draft = ReadonlyMap<string, string>

export const isStructured = ({ type }: Column): boolean => ['json', 'object', 'array'].includes(type)

/** A data file's field can hold another type in every row, so there the row's own value decides. */
export function columnFor(table: Table, column: Column, row: Row): Column {
  const value = cellOf(row, column.name)
  if (!table.open || value == null) return column
  return { ...column, type: typeof value === 'object' ? 'json' : typeof value }
}

export function fieldText(column: Column, value: unknown): string {
  if (value == null) return ''
  return isStructured(column) ? JSON.stringify(value, null, 2) : textOf(value)
}

/** The values of the fields that differ from `row`. Throws, as the engine would, for text that is not JSON. */
export function changesOf(table: Table, row: Row, draft: Draft): Row {
  const errors: NonNullable<Details['errors']> = []
  const changes = table.columns.flatMap((declared) => {
    const column = columnFor(table, declared, row)
    const text = draft.get(column.name)
    if (text === undefined || text === fieldText(column, cellOf(row, column.name))) return []
    if (text === '') return [[column.name, null]]
    if (
      !isStructured(column) &&
      !isNumeric(column) &&
      column.type !== 'boolean' &&
      column.type !== 'timestamp'
    )
      return [[column.name, text]]
    try {
      return [[column.name, parseJson(text)]]
    } catch {
      if (isStructured(column))
        errors.push({ field: column.name, message: 'This is not JSON. Text needs double quotes.' })
      return [[column.name, text]]
    }
  })
  if (errors.length > 0) throw { errors } satisfies Details
  return Object.fromEntries(changes) as Row
}

/** Whether an error's field, such as `address.city` or `tags[0]`, lies in this column. */
export const isIn = (field: string, { name }: Column): boolean =>
  field === name || field.startsWith(`${name}.`) || field.startsWith(`${name}[`)
