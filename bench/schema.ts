import type { Column, Schema } from '../client/types/index.ts'
import type { Data } from './rows.ts'

const id: Column = {
  entity_name: 'id',
  type: 'integer',
  constraints: { PRIMARY_KEY: true, AUTO_INCREMENT: true },
}
const text = (entity_name: string, generate: Column['generate']): Column => ({
  entity_name,
  type: 'string',
  generate,
  constraints: { NOT_NULL: true },
})

/** With the given rows, or with that many generated users. */
export function schemaFor(rows: Data | number): Schema {
  const isGiven = typeof rows !== 'number'
  const columns: Column[] = [
    id,
    text('name', 'fullName'),
    text('email', 'email'),
    text('status', { kind: 'oneOf', values: ['active', 'pending', 'suspended', 'archived'] }),
    { entity_name: 'score', type: 'float', constraints: { MIN: 0, MAX: 1000 } },
    text('bio', 'sentence'),
  ]
  return {
    database: 'bench',
    tables: [
      { table_name: 'users', columns, ...(isGiven ? { data: rows.users } : { rows }) },
      {
        table_name: 'notes',
        columns: [id, { entity_name: 'userId', type: 'integer' }, text('text', 'sentence')],
        relationships: [{ foreign_key_column: 'userId', associated_table: 'users' }],
        data: isGiven ? rows.notes : [],
      },
    ],
  }
}
