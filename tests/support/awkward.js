import { column, id } from './schemas.js'

const link = (foreign_key_column, associated_table, on_delete) => ({
  foreign_key_column,
  associated_table,
  on_delete,
})

/** Every type and constraint, under reserved words and names with quotes, in tables that point to each other. */
export const awkward = {
  database: 'awkward',
  edge_cases: true,
  tables: [
    {
      table_name: 'user',
      rows: 8,
      data: [{ select: `it's "quoted" \\ -- ; $$\n😀`, order_id: 1, 'a"b': 'new', due: '03/04/2020' }],
      columns: [
        id,
        column('select', 'string', { NOT_NULL: true, MIN_LENGTH: 2, MAX_LENGTH: 60 }),
        column('a"b', 'string', { ENUM: ['new', "won't"], DEFAULT: "won't" }),
        column('email', 'string', { UNIQUE: true }),
        column('code', 'string', { PATTERN: '^[A-C]\\d{2}$' }),
        column('big', 'integer', { MIN: 5e9, MAX: 6e9 }),
        column('price', 'decimal', { MIN: 0, MAX: 100 }),
        column('ratio', 'float', { MIN: -1, MAX: 1 }),
        column('default', 'boolean', { NOT_NULL: true, DEFAULT: true }),
        column('born', 'date', { MIN: '1900-01-01', MAX: '2030-01-01' }),
        column('due', 'date', {}, { format: 'DD/MM/YYYY', generate: { kind: 'date', min: '2020' } }),
        column('seen', 'date_time', { MIN: '2000-01-01', MAX: '2100-01-01' }),
        column('opens', 'time'),
        column('extra', 'json'),
        column('tags', 'array', { MAX_LENGTH: 5 }, { items: { type: 'string' } }),
        column(
          'home',
          'object',
          {},
          { keys: [column('city', 'string', { NOT_NULL: true }), column('zip-code', 'string')] },
        ),
        column('order_id', 'integer', { NOT_NULL: true }),
        column('boss_id', 'integer'),
      ],
      relationships: [link('order_id', 'order'), link('boss_id', 'user', 'set_null')],
    },
    {
      table_name: 'order',
      rows: 4,
      columns: [id, column('user_id', 'integer', { NOT_NULL: true })],
      relationships: [link('user_id', 'user')],
    },
    {
      table_name: "2 o'clock",
      rows: 3,
      columns: [column('key', 'uuid', { PRIMARY_KEY: true }), column('name', 'string')],
    },
    {
      table_name: 'group',
      rows: 5,
      columns: [
        column('user_id', 'integer', { PRIMARY_KEY: true }),
        column('slot', 'uuid', { PRIMARY_KEY: true }),
      ],
      relationships: [link('user_id', 'user', 'cascade'), link('slot', "2 o'clock", 'cascade')],
    },
  ],
}
