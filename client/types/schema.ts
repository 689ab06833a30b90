export type ColumnType =
  | 'string'
  | 'integer'
  | 'float'
  | 'decimal'
  | 'number'
  | 'boolean'
  | 'date'
  | 'date_time'
  | 'time'
  | 'timestamp'
  | 'uuid'
  | 'json'
  | 'object'
  | 'array'

/** A count, or `[min, max]`. */
export type Range = number | readonly [min: number, max: number]

export interface Constraints {
  /** On several columns: a composite key. */
  PRIMARY_KEY?: boolean
  AUTO_INCREMENT?: boolean
  NOT_NULL?: boolean
  UNIQUE?: boolean
  FOREIGN_KEY?: boolean
  /** Characters or elements. */
  MIN_LENGTH?: number | string
  MAX_LENGTH?: number | string
  /** A number or a date. */
  MIN?: number | string
  MAX?: number | string
  ENUM?: readonly unknown[]
  PATTERN?: string
  /** A value; `"now"` for dates. */
  DEFAULT?: unknown
  ON_UPDATE?: 'now'
}

export interface Column {
  entity_name: string
  type: ColumnType
  constraints?: Constraints
  /** A generator's name, or its kind with options. */
  generate?: string | { kind: string; [option: string]: unknown }
  /** How dates are spelt, such as `DD/MM/YYYY`. */
  format?: string
  /** An object's columns. */
  keys?: readonly Column[]
  /** An array's element. */
  items?: Omit<Column, 'entity_name'> & { entity_name?: string }
  renamed_from?: string
  description?: string
}

export interface Relationship {
  foreign_key_column: string
  associated_table: string
  /** Default: the parent's key. */
  associated_column?: string
  on_delete?: 'restrict' | 'cascade' | 'set_null'
  /** For `_expand`. Default: the column without its id suffix. */
  name?: string
  /** Generated rows for each parent. */
  per_parent?: Range
  description?: string
}

export interface TableSchema {
  table_name: string
  columns: readonly Column[]
  relationships?: readonly Relationship[]
  rows?: Range
  /** Fixed rows. Generated ones follow only if `rows` asks for more. */
  data?: readonly object[]
  edge_cases?: boolean | number
  renamed_from?: string
  description?: string
}

export interface Schema {
  $schema?: string
  database?: string
  seed?: number | string
  /** Generates values that strain a UI: `true`, or their share from 0 to 1. */
  edge_cases?: boolean | number
  tables: readonly TableSchema[]
  description?: string
}

/** json-server's db.json: arrays of objects are tables, and other values are single resources. */
export type DataFile = Record<string, unknown>

/** A schema or a data file, or the URL of one. In Node, also a file's path. */
export type Source = Schema | object | string | URL
