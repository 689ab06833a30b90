export const column = (entity_name, type, constraints, more) => ({ entity_name, type, constraints, ...more })
export const id = column('id', 'integer', { PRIMARY_KEY: true, AUTO_INCREMENT: true })

/** Three teams and five people, who go with their team. */
export const company = {
  database: 'company',
  tables: [
    { table_name: 'teams', rows: 3, columns: [id, column('name', 'string', { NOT_NULL: true })] },
    {
      table_name: 'employees',
      rows: 5,
      columns: [
        id,
        column('name', 'string', { NOT_NULL: true }),
        column('email', 'string', { UNIQUE: true }),
        column('team_id', 'integer'),
      ],
      relationships: [{ foreign_key_column: 'team_id', associated_table: 'teams', on_delete: 'cascade' }],
    },
  ],
}

export const blog = {
  posts: [
    { id: 1, title: 'First', views: 10 },
    { id: 2, title: 'Second', views: 30 },
  ],
  comments: [
    { id: 1, text: 'Nice', postId: 1 },
    { id: 2, text: 'Agreed', postId: 1 },
  ],
  profile: { name: 'Blog' },
}
