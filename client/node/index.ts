import { initialize } from './initialize.ts'
import { MockApiBase } from '../mock-api.ts'
import type { Api } from '../types/index.ts'

class MockApi extends MockApiBase {
  initialize(): Promise<Api> {
    return initialize(this.source, this.options)
  }
}

export { initialize, MockApi, MockApi as default }
