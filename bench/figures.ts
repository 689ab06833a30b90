import type { Name } from './arena.ts'

export interface Figure {
  median: number
  /** The quartiles. */
  low: number
  high: number
}

/** Milliseconds, by measure and contestant. */
export type Figures = Record<string, Partial<Record<Name | 'faker', Figure>>>

export class Samples {
  #all = new Map<string, Map<Name | 'faker', number[]>>()

  add(measure: string, name: Name | 'faker', times: number[]): void {
    const byName = this.#all.get(measure) ?? new Map<Name | 'faker', number[]>()
    this.#all.set(measure, byName.set(name, [...(byName.get(name) ?? []), ...times]))
  }

  figures(): Figures {
    const summarise = (times: number[]): Figure => {
      const at = (share: number) =>
        times.toSorted((a, b) => a - b)[Math.round((times.length - 1) * share)] ?? NaN
      return { median: at(0.5), low: at(0.25), high: at(0.75) }
    }
    const entries = [...this.#all].map(([measure, byName]) => [
      measure,
      Object.fromEntries([...byName].map(([name, times]) => [name, summarise(times)])),
    ])
    return Object.fromEntries(entries) as Figures
  }
}

/** The contestants in another order for each round, so that none always follows the same one. */
export const rotated = <T>(items: T[], round: number): T[] =>
  items.map((_, index) => items[(index + round) % items.length] as T)
