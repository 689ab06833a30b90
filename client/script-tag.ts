import { rememberScript } from './browser/files.ts'
import MockApi, { initialize } from './index.ts'

rememberScript(document.currentScript)
Object.assign(globalThis, { TableMock: { initialize, MockApi, default: MockApi } })
