import { useMemo, useRef, useState } from 'preact/hooks'
import { LOG_LIMIT, type Connection, type LogEntry } from '../connection.ts'
import { formatDuration, shorten } from '../format.ts'
import { Code } from '../parts/code.tsx'
import { Method, Status } from '../parts/http.tsx'
import { IconButton } from '../parts/icon.tsx'
import { Search } from '../parts/inputs.tsx'
import { useRovingRows } from '../parts/roving-rows.ts'
import { Empty } from '../parts/states.tsx'

const SOURCES = { table: 'a table', route: 'a route', fault: 'a fault', network: 'the network' }

export function RequestLog({ connection }: { connection: Connection }) {
  const [search, setSearch] = useState('')
  // The entry itself, so that it stays on show after it has dropped out of the log.
  const [selected, select] = useState<LogEntry>()
  const list = useRef<HTMLDivElement>(null)
  const words = search.toLowerCase().split(' ')
  const entries = connection.log.filter(({ method, path, status, source }) =>
    words.every((word) => `${method} ${path} ${status || 'failed'} ${source}`.toLowerCase().includes(word)),
  )
  const clear = () => {
    select(undefined)
    connection.clearLog()
  }
  const closeDetails = () => {
    list.current?.querySelector<HTMLElement>('[aria-expanded=true]')?.focus()
    select(undefined)
  }
  return (
    <div class="log">
      <div class="column">
        <div class="toolbar">
          <Search label="Filter requests" value={search} onInput={setSearch} />
          {connection.requestCount > LOG_LIMIT && <span class="muted">The last {LOG_LIMIT}</span>}
          <button class="button end" onClick={clear}>
            Clear
          </button>
        </div>
        <div class="scroller" ref={list}>
          {entries.length > 0 ? (
            <Entries entries={entries} selected={selected} onSelect={select} />
          ) : connection.log.length > 0 ? (
            <Empty icon="search" title="No request matches">
              Filter by method, path, status or what answered.
            </Empty>
          ) : (
            <Empty icon="pulse" title="No requests yet">
              This page’s requests to {connection.instance.bases[0]} appear here.
            </Empty>
          )}
        </div>
      </div>
      {selected && <Details entry={selected} onClose={closeDetails} />}
    </div>
  )
}

function Entries(props: { entries: LogEntry[]; selected?: LogEntry; onSelect(entry: LogEntry): void }) {
  const { handlers, tabIndexOf } = useRovingRows(props.entries.length)
  return (
    <table class="grid requests">
      <thead>
        <tr>
          <th>Method</th>
          <th>Path</th>
          <th>Status</th>
          <th class="optional">Answered by</th>
          <th class="numeric">Time</th>
        </tr>
      </thead>
      <tbody {...handlers}>
        {props.entries.map((entry, index) => (
          <Entry
            key={entry.id}
            entry={entry}
            isSelected={entry === props.selected}
            tabIndex={tabIndexOf(index)}
            onSelect={props.onSelect}
          />
        ))}
      </tbody>
    </table>
  )
}

interface EntryProps {
  entry: LogEntry
  isSelected: boolean
  tabIndex: number
  onSelect(entry: LogEntry): void
}

/** Remembered, so that a stream of requests draws only its new rows. */
function Entry({ entry, isSelected, tabIndex, onSelect }: EntryProps) {
  return useMemo(
    () => (
      <tr onClick={() => onSelect(entry)}>
        <td>
          <Method name={entry.method} />
        </td>
        <td class="path">
          <button tabIndex={tabIndex} aria-expanded={isSelected}>
            {shorten(entry.path, 200) || '/'}
          </button>
        </td>
        <td>
          <Status code={entry.status} />
        </td>
        <td class={`optional source-${entry.source}`}>{entry.source}</td>
        <td class="numeric muted">{formatDuration(entry.duration)}</td>
      </tr>
    ),
    [entry, isSelected, tabIndex, onSelect],
  )
}

function Details({ entry, onClose }: { entry: LogEntry; onClose(): void }) {
  return (
    <div class="column details" role="group" aria-label="Request details">
      <div class="toolbar">
        <Status code={entry.status} />
        <span class="muted">
          From {SOURCES[entry.source]} in {formatDuration(entry.duration)}, at{' '}
          {entry.time.toLocaleTimeString()}
        </span>
        <span class="end">
          <IconButton icon="close" label="Close the details" onClick={onClose} />
        </span>
      </div>
      <div class="scroller">
        <Code label={entry.method} text={entry.url} />
        {entry.requestBody && <Code label="Request body" text={entry.requestBody} />}
        <Code label="Response body" text={entry.responseBody} />
      </div>
    </div>
  )
}
