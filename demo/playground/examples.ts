import stringify from 'json-stringify-pretty-compact'
import blog from './examples/blog.json'
import dashboard from './examples/dashboard.json'
import employees from './examples/employees.json'
import shop from './examples/shop.json'

export interface Example {
  id: string
  title: string
  about: string
  text: string
  /** The tab that shows it best. */
  view: string
}

const print = (source: object) => stringify(source, { maxLength: 68 })

export const OWN: Example = {
  id: 'own',
  title: 'Your own',
  about: 'Schema, db.json, SQL or CSV',
  text: '',
  view: 'console',
}

export const EXAMPLES: [Example, ...Example[]] = [
  {
    id: 'employees',
    title: 'Employees',
    about: 'Two tables and their keys',
    text: print(employees),
    view: 'console',
  },
  { id: 'shop', title: 'Shop', about: 'Many-to-many and images', text: print(shop), view: 'data' },
  {
    id: 'dashboard',
    title: 'Dashboard',
    about: 'Series, drawn as charts',
    text: print(dashboard),
    view: 'chart',
  },
  { id: 'blog', title: 'db.json', about: 'A json-server file, as it is', text: print(blog), view: 'console' },
  OWN,
]
