import type { TargetedKeyboardEvent } from 'preact'
import { formatCount } from '../format.ts'

interface Props {
  /** The id of the tab panel. A tab's own is this, a hyphen and its id. */
  id: string
  tabs: { id: string; label: string; count?: number }[]
  selected: string
  onSelect(id: string): void
}

export function Tabs({ id, tabs, selected, onSelect }: Props) {
  const move = (event: TargetedKeyboardEvent<HTMLElement>) => {
    const from = tabs.findIndex((tab) => tab.id === selected)
    const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: -1 }[event.key]
    if (to === undefined) return
    event.preventDefault()
    const button = event.currentTarget.children[(to + tabs.length) % tabs.length] as HTMLElement
    button.focus()
    button.click()
  }
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={move}>
      {tabs.map((tab) => (
        <button
          key={tab.id}
          id={`${id}-${tab.id}`}
          role="tab"
          aria-controls={id}
          aria-selected={tab.id === selected}
          tabIndex={tab.id === selected ? 0 : -1}
          onClick={() => onSelect(tab.id)}
        >
          {tab.label} {!!tab.count && <span class="badge">{formatCount(tab.count)}</span>}
        </button>
      ))}
    </div>
  )
}
