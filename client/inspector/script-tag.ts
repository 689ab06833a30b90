import { INSPECTOR, VERSION } from '../../host/protocol.ts'
import { openInspector } from './inspector.tsx'

Object.assign(globalThis, { [INSPECTOR]: { version: VERSION, openInspector } })
