// Ready-made requests for a table, with values from one of its own rows.
import { isNumeric, relationOf, rowPath, tablePath, textOf } from '../../../client/inspector/catalog.ts'
import type { Catalog, Column, Row, Table } from '../../../client/inspector/catalog.ts'
import type { Connection } from '../../../client/inspector/connection.ts'
import { isPicture } from '../../../client/inspector/parts/picture.tsx'

const SAMPLE_SIZE = '100'

export interface Draft {
  method: string
  /** Under the base URL. */
  path: string
  body: string
  /** Of the ready-made request that this is, until it is edited. */
  label?: string
}

export interface Recipe extends Draft {
  label: string
}

const recipe = (label: string, method: string, path: string, body?: unknown): Recipe => ({
  label,
  method,
  path,
  body: JSON.stringify(body, null, 2) ?? '',
})

export async function recipesFor(connection: Connection, catalog: Catalog, name: string): Promise<Recipe[]> {
  const table = catalog.tables.find((one) => one.name === name)
  const path = tablePath(name)
  if (!table)
    return [recipe('Read', 'GET', path), recipe('Replace', 'PUT', path, await connection.read(path))]
  const [row] = (await connection.list(`${path}?_limit=1`)).rows
  const [highest = {}] = (
    await connection.list(`${path}?_limit=1&_sort=-${encodeURIComponent(table.key[0] ?? '')}`)
  ).rows
  const list = recipe('List', 'GET', `${path}?_page=1&_limit=5`)
  const create = recipe('Create', 'POST', path, {
    ...newRow(table, highest),
    ...(await freeParent(connection, table, highest)),
  })
  return row ? [list, ...reads(catalog, table, row), create, ...changes(table, row, highest)] : [list, create]
}

const isPlain = (table: Table, row: Row) => (column: Column) =>
  !table.key.includes(column.name) &&
  !relationOf(table, column) &&
  row[column.name] != null &&
  !isPicture(row[column.name])

function reads(catalog: Catalog, table: Table, row: Row): Recipe[] {
  const plain = table.columns.filter(isPlain(table, row))
  const text = plain.find(({ type }) => type === 'string')
  const number = plain.find(isNumeric)
  const sorted = number ?? text
  const [path, one] = [tablePath(table.name), rowPath(table, row)]
  const get = (label: string, from: string, query: Record<string, string>) =>
    recipe(label, 'GET', `${from}?${new URLSearchParams(from === path ? { ...query, _limit: '5' } : query)}`)
  const [parent] = table.relations
  const [child] = relatedNames(catalog, table)
  return [
    recipe('One row', 'GET', one),
    number && get('Filter', path, { [`${number.name}_gte`]: textOf(row[number.name]) }),
    sorted && get('Sort', path, { _sort: `-${sorted.name}` }),
    text && get('Search', path, { q: textOf(row[text.name]).slice(0, 30).split(' ')[0] ?? '' }),
    parent && get(`With ${stem(parent.column)}`, one, { _expand: stem(parent.column) }),
    child && get(`With ${child}`, one, { _embed: child }),
  ].filter((found) => typeof found === 'object')
}

const stem = (column: string) => column.replace(/(_id|Id|ID)$/, '')

/** The tables whose rows belong to this one's: the far side of a join table, or else a child. */
function relatedNames({ tables }: Catalog, table: Table): string[] {
  return tables
    .filter((other) => other !== table && other.relations.some((relation) => relation.table === table.name))
    .map(({ name, key, relations }) => {
      const isJoin = key.length === 2 && relations.length === 2
      return (isJoin && relations.find((relation) => relation.table !== table.name)?.table) || name
    })
}

function changes(table: Table, row: Row, highest: Row): Recipe[] {
  const plain = table.columns.filter(isPlain(table, row))
  const changed =
    plain.find(({ type, unique, allowed }) => type === 'string' && !unique && allowed.length === 0) ??
    plain[0]
  const typed = table.open
    ? undefined
    : plain.find((column) => isNumeric(column) || column.type === 'boolean')
  const one = rowPath(table, row)
  return [
    changed &&
      recipe('Update', 'PATCH', one, {
        [changed.name]: newRow(table, highest)[changed.name] ?? row[changed.name],
      }),
    typed && recipe('Break a rule', 'PATCH', one, { [typed.name]: 'lots' }),
    recipe('Delete', 'DELETE', rowPath(table, highest)),
  ].filter((found) => typeof found === 'object')
}

/** A copy of the row with the highest key, without what the engine fills in, and with unique values changed. */
function newRow(table: Table, model: Row): Row {
  const entries = table.columns.flatMap((column) => {
    const value = model[column.name] ?? null
    if (column.filled || (isPicture(value) && !column.required)) return []
    const isUnique = (column.unique || table.key.includes(column.name)) && !relationOf(table, column)
    return [[column.name, isUnique ? vary(value) : value]]
  })
  return Object.fromEntries(entries) as Row
}

/** For a join table or a one-to-one relation, a parent that no row has taken yet. */
async function freeParent(connection: Connection, table: Table, model: Row): Promise<Row> {
  const relation = table.relations.findLast(
    ({ column }) =>
      table.key.includes(column) || table.columns.some(({ name, unique }) => unique && name === column),
  )
  if (!relation) return {}
  const { column, target } = relation
  const rest = table.key.includes(column) ? table.key.filter((name) => name !== column) : []
  const filter = new URLSearchParams([
    ['_limit', SAMPLE_SIZE],
    ...rest.map((name) => [name, textOf(model[name])]),
  ])
  const siblings = await connection.list(`${tablePath(table.name)}?${filter}`)
  const parents = await connection.list(`${tablePath(relation.table)}?_limit=${SAMPLE_SIZE}`)
  const free = parents.rows.find((parent) => siblings.rows.every((row) => row[column] !== parent[target]))
  return free ? { [column]: free[target] } : {}
}

/** Other digits, which keep the shape of a code or a UUID; text without any gets some. */
function vary(value: unknown): unknown {
  if (typeof value === 'number') return value + 1
  if (typeof value !== 'string') return value
  const numbered = /\d/.test(value) ? value : value.replace(/(?=@)|$/, value.includes(' ') ? ' 0000' : '0000')
  return numbered.replace(/\d/g, () => String(1 + Math.floor(Math.random() * 9)))
}
