import { useEffect } from 'preact/hooks'
import type { Catalog } from '../../../client/inspector/catalog.ts'
import type { Connection } from '../../../client/inspector/connection.ts'
import { useLoaded } from '../../../client/inspector/hooks.ts'
import { Method } from '../../../client/inspector/parts/http.tsx'
import { Empty } from '../../../client/inspector/parts/states.tsx'
import { AnswerView } from './answer-view.tsx'
import { recipesFor, type Draft } from './recipes.ts'
import { hasBody, type ConsoleSession } from './use-console.ts'

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']

interface Props {
  connection: Connection
  catalog: Catalog
  session: ConsoleSession
  json: string
}

export function Console({ connection, catalog, session, json }: Props) {
  const names = [...catalog.tables.map((table) => table.name), ...catalog.singles]
  const name = names.find((one) => one === session.table) ?? names[0]
  const { value } = useLoaded(
    async () => ({
      name,
      json,
      recipes: name === undefined ? [] : await recipesFor(connection, catalog, name),
    }),
    [name, catalog, json],
  )
  const recipes = value?.recipes ?? []
  // Reads run at once; a write waits for Send.
  const choose = (draft: Draft) => {
    session.setDraft(draft)
    if (draft.method === 'GET') session.send(draft)
    else session.clear()
  }
  // Another table, or an edit of the source, shows its first rows without being asked.
  const subject = value && `${value.name}\n${value.json}`
  useEffect(() => {
    if (!recipes[0] || session.shown.current === subject) return
    session.shown.current = subject
    choose(recipes[0])
  }, [subject])

  if (name === undefined)
    return (
      <Empty icon="table" title="No tables">
        Add one to the source, and its requests appear here.
      </Empty>
    )
  const draft: Draft = session.draft ?? { method: 'GET', path: '/', body: '' }
  const edit = (field: keyof Draft) => (event: Event) =>
    session.setDraft({ ...draft, label: undefined, [field]: (event.currentTarget as HTMLInputElement).value })
  return (
    <div class="data console">
      <div class="table-list" role="group" aria-label="Ready-made requests">
        <select
          aria-label="Table"
          value={name}
          onChange={(event) => session.setTable(event.currentTarget.value)}
        >
          {names.map((one) => (
            <option value={one}>{one}</option>
          ))}
        </select>
        {recipes.map((recipe) => (
          <button
            aria-current={recipe.label === draft.label}
            title={recipe.label}
            onClick={() => choose(recipe)}
          >
            <Method name={recipe.method} /> <span class="name">{recipe.label}</span>
          </button>
        ))}
      </div>
      <div class="column">
        <form
          class="request"
          onSubmit={(event) => {
            event.preventDefault()
            session.send(draft)
          }}
        >
          <select aria-label="Method" class="mono" value={draft.method} onChange={edit('method')}>
            {METHODS.map((method) => (
              <option>{method}</option>
            ))}
          </select>
          <label class="url mono">
            <span class="unseen">Path under </span>/api
            <input
              type="text"
              name="path"
              value={draft.path}
              spellcheck={false}
              autocapitalize="off"
              autocomplete="off"
              onInput={edit('path')}
            />
          </label>
          <button class="button primary">Send</button>
          {hasBody(draft) && (
            <textarea
              class="mono"
              aria-label="Request body"
              rows={Math.min(9, draft.body.split('\n').length + 1)}
              spellcheck={false}
              value={draft.body}
              onInput={edit('body')}
            />
          )}
        </form>
        <AnswerView draft={draft} answer={session.answer} onCancel={session.clear} />
      </div>
    </div>
  )
}
