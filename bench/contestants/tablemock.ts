import type { initialize } from '../../client/index.ts'
import { schemaFor } from '../schema.ts'

declare global {
  var TableMock: { initialize: typeof initialize }
}

globalThis.contestant = {
  async start(rows) {
    await TableMock.initialize(schemaFor(rows), { responses: 'plain', log: false })
  },
}
