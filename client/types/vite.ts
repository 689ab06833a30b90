// The declarations of tablemock/vite. They import nothing from Vite, so that they suit each of its releases.
import type { Options } from './options.ts'
import type { Source } from './schema.ts'

export interface PluginOptions {
  /**
   * Makes the plugin call `initialize` before the app's code. A path from Vite's root (JSON, JSON5, or a module
   * whose default export is the source), a web address, or the source itself.
   */
  source?: Source
  /** For `initialize`: plain data, or the path of a module whose default export they are. */
  options?: Options | string
  /** Keeps the API in a production build. Default: false. */
  build?: boolean
}

/** Serves the worker file in development, reloads on a saved source, and keeps tablemock out of builds. */
export declare function tablemock(options?: PluginOptions): { name: string }[]
export default tablemock
