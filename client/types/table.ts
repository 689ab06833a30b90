export type Row = Record<string, unknown>

/** An array for a composite key. */
export type Key = string | number | readonly (string | number)[]

/** The parameters of a list request, such as `{ price_gte: 10, _sort: '-price' }`. */
export type Query = string | URLSearchParams | Record<string, unknown>

/** One table, without routes, faults, delay or `readOnly`. A refused write rejects with its `errors`. */
export interface Table<T = Row> {
  list(query?: Query): Promise<T[]>
  /** Null where there is no such row. */
  get(key: Key, query?: Query): Promise<T | null>
  /** An array is all or nothing. */
  create(rows: readonly Partial<T>[]): Promise<T[]>
  create(row: Partial<T>): Promise<T>
  /** Merges `changes` into the row. */
  update(key: Key, changes: Partial<T>): Promise<T>
  /** Resolves to the row that was deleted. */
  delete(key: Key): Promise<T>
  count(query?: Query): Promise<number>
}

export interface Db {
  table<T = Row>(name: string): Table<T>
}
