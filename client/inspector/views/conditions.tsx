import type { Connection } from '../connection.ts'
import { plural } from '../format.ts'

/** The shortest and the longest delay, in milliseconds. */
export function delayOf({ instance }: Connection): [number, number] {
  const [min = 0, max = min] = [instance.settings.options.delay ?? 0].flat()
  return [min, max]
}

/** Whatever makes the API answer in an unusual way, so that nobody hunts for a bug that is a setting. */
export function Conditions({ connection }: { connection: Connection }) {
  const { paused, options } = connection.instance.settings
  const [min, max] = delayOf(connection)
  return (
    <span class="conditions">
      {paused && <span class="badge warn">Paused</span>}
      {max > 0 && <span class="badge warn">+{min === max ? max : `${min}–${max}`} ms</span>}
      {!!options.faults?.length && <span class="badge bad">{plural(options.faults.length, 'fault')}</span>}
    </span>
  )
}
