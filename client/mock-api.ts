import type { Options, Source } from './types/index.ts'

export abstract class MockApiBase {
  protected source: Source
  protected options: Options | undefined

  constructor(source: Source, options?: Options) {
    this.source = source
    this.options = options
  }
}
