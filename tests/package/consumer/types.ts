// Compiled, never run. Each expected error shows that a type is more than `any`.
import MockApi, { initialize } from 'tablemock'
import type { Api, Fault, Handler, Options, Route, Schema, TableMockError } from 'tablemock'
import tablemock, { tablemock as named, type PluginOptions } from 'tablemock/vite'
import imported from './schema.json' with { type: 'json' }

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function typeOf<A>(value: A): { is<B>(...mismatch: Same<A, B> extends true ? [] : [never]): void }

interface Product {
  id: number
  name: string
}

const written = {
  database: 'shop',
  tables: [{ table_name: 'a', rows: [1, 2], columns: [{ entity_name: 'id', type: 'uuid' }] }],
} as const satisfies Schema
export const misspelt: Schema = {
  // @ts-expect-error
  tables: [{ table_name: 'a', columns: [{ entity_name: 'id', type: 'int' }] }],
}

const count: Handler = async ({ db, params, next }) => {
  typeOf(await next()).is<Response>()
  return db.table<Product>('products').count({ name: params.name })
}
const routes: Route[] = [{ method: 'get', path: '/count/:name', delay: [1, 2], handler: count }]
const faults: Fault[] = [
  { status: 'network', rate: 0.5 },
  { status: 503, times: 1 },
]
const options: Options = { routes, faults, generators: { luck: ({ random }) => random() } }

const api = await initialize(imported, options)
typeOf(api).is<Api>()
typeOf(await new MockApi(written).initialize()).is<Api>()
await initialize(new URL('https://app.test/db.json'))
// @ts-expect-error
await initialize('/db.json', { dealy: 5 })
// @ts-expect-error
await api.configure({ faults: [{ status: 'offline' }] })
// @ts-expect-error
await api.configure({ seed: 2 })
// @ts-expect-error
await api.use({ body: 'no path' })

const products = api.table<Product>('products')
typeOf(await products.list({ _sort: 'name' })).is<Product[]>()
typeOf(await products.get([1, 'a'])).is<Product | null>()
typeOf(await products.create({ name: 'a' })).is<Product>()
typeOf(await products.create([{ name: 'a' }])).is<Product[]>()
typeOf(await api.table('untyped').create([{ a: 1 }])).is<Record<string, unknown>[]>()
typeOf(await api.export<{ products: Product[] }>()).is<{ products: Product[] }>()
// @ts-expect-error
await products.update(1, { name: 5 })
await products.delete(1).catch((error: TableMockError) => typeOf(error.errors[0]!.field).is<string>())

api.on('request', (event) => typeOf(event.status).is<number>())
api.on('change', (event) => typeOf(event.table).is<string>())
// @ts-expect-error
api.on('response', () => {})

const plugin: PluginOptions = { source: imported, options: { delay: [1, 2] }, build: true }
export const plugins = [tablemock(), named(plugin)]
// @ts-expect-error
tablemock({ delay: 5 })
