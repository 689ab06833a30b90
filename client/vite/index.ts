import type * as Declared from '../types/vite.ts'
import { developmentPlugin } from './development.ts'
import { checkOptions } from './options.ts'
import { pagePlugin } from './page.ts'
import { productionPlugin } from './production.ts'

export const tablemock: typeof Declared.tablemock = (options = {}) => {
  checkOptions(options)
  return [pagePlugin(options), developmentPlugin(options), ...(options.build ? [] : [productionPlugin()])]
}

export default tablemock
