import { initialize } from './browser/initialize.ts'
import { MockApiBase } from './mock-api.ts'
import type { Api } from './types/index.ts'

/** `new MockApi(source, options).initialize()` is `initialize(source, options)`. */
class MockApi extends MockApiBase {
  initialize(): Promise<Api> {
    return initialize(this.source, this.options)
  }
}

export type * from './types/index.ts'
export { initialize, MockApi, MockApi as default }
