import { useState } from 'preact/hooks'
import { formatDuration } from '../../../client/inspector/format.ts'
import { Code } from '../../../client/inspector/parts/code.tsx'
import { Status } from '../../../client/inspector/parts/http.tsx'
import { Segments } from '../../../client/inspector/parts/inputs.tsx'
import { Empty } from '../../../client/inspector/parts/states.tsx'
import { quote, Snippet } from '../snippet.tsx'
import type { Draft } from './recipes.ts'
import { hasBody, pathOf, type ConsoleSession } from './use-console.ts'

const PARTS = ['Body', 'Headers', 'Code'] as const

interface Props {
  draft: Draft
  answer: ConsoleSession['answer']
  onCancel(): void
}

export function AnswerView({ draft, answer, onCancel }: Props) {
  const [part, setPart] = useState<(typeof PARTS)[number]>('Body')
  const arrived = typeof answer === 'object' ? answer : undefined
  const total = arrived?.headers.find(([name]) => name === 'x-total-count')?.[1]
  return (
    <>
      <div class="toolbar answer">
        <span class="summary" role="status">
          {answer === 'waiting' && 'Waiting…'}
          {arrived && (
            <>
              <Status code={arrived.status} text={arrived.statusText} />{' '}
              <span>{formatDuration(arrived.duration)}</span>{' '}
              {total && <span class="total">{total} in all</span>}
            </>
          )}
        </span>
        <Segments label="Show" options={PARTS} value={part} onChange={setPart} />
      </div>
      <div class="scroller">
        {part === 'Code' ? (
          <Snippet label="This request, in your app" code={toFetch(draft)} />
        ) : answer === 'waiting' ? (
          <div class="state patient">
            <progress aria-label="Waiting for the answer" />
            <button class="button" onClick={onCancel}>
              Cancel
            </button>
          </div>
        ) : !arrived ? (
          <Empty icon="pulse" title="Ready to send">
            What you write is stored, and is still there after a reload.
          </Empty>
        ) : part === 'Body' ? (
          <Code label="Response body" text={arrived.body} />
        ) : (
          <Code
            label="Response headers"
            text={arrived.headers.map((header) => header.join(': ')).join('\n')}
          />
        )}
      </div>
    </>
  )
}

function toFetch(draft: Draft): string {
  const content = hasBody(draft)
    ? ["headers: { 'Content-Type': 'application/json' }", `body: ${toBody(draft.body)}`]
    : []
  const lines = [`method: '${draft.method}'`, ...content].map((line) => `  ${line},\n`)
  const init = draft.method === 'GET' ? '' : `, {\n${lines.join('')}}`
  return `const response = await fetch(${quote(`/api${pathOf(draft)}`)}${init})\nconst result = await response.json()`
}

function toBody(text: string): string {
  try {
    JSON.parse(text)
    return `JSON.stringify(${text.trim().replaceAll('\n', '\n  ').replaceAll('<', '\\u003c')})`
  } catch {
    return quote(text)
  }
}
