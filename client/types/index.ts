export type { Problem, TableMockError } from '../../host/error.ts'
export type { Api, ChangeEvent, RequestEvent } from './api.ts'
export type {
  Fault,
  GeneratorContext,
  Handler,
  HandlerContext,
  LiveOptions,
  Options,
  Route,
} from './options.ts'
export type {
  Column,
  ColumnType,
  Constraints,
  DataFile,
  Relationship,
  Schema,
  Source,
  TableSchema,
} from './schema.ts'
export type { Db, Key, Query, Row, Table } from './table.ts'
