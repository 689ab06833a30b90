import type { TargetedEvent, TargetedKeyboardEvent } from 'preact'
import { useState } from 'preact/hooks'

const rowOf = ({ target }: Event) => (target as Element).closest('tr') as HTMLTableRowElement

/** Puts one row's buttons in the tab order, so that Tab does not crawl through all; arrows change the row. */
export function useRovingRows(count: number) {
  const [active, setActive] = useState(0)
  return {
    tabIndexOf: (row: number) => (row === Math.min(active, count - 1) ? 0 : -1),
    /** For the <tbody>. */
    handlers: {
      onFocusIn: (event: TargetedEvent) => setActive(rowOf(event).sectionRowIndex),
      onKeyDown(event: TargetedKeyboardEvent<HTMLTableSectionElement>) {
        const row = rowOf(event)
        const from = row.sectionRowIndex
        const to = { ArrowUp: from - 1, ArrowDown: from + 1, Home: 0, End: count - 1 }[event.key]
        if (to === undefined) return
        event.preventDefault()
        // Counted from the end, since a null foreign key has no button.
        const place = [...row.querySelectorAll('button')].reverse().findIndex((one) => one === event.target)
        const buttons = [...(event.currentTarget.rows[to]?.querySelectorAll('button') ?? [])].reverse()
        buttons[Math.min(place, buttons.length - 1)]?.focus()
      },
    },
  }
}
