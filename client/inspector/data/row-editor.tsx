import { useEffect, useRef, useState } from 'preact/hooks'
import { cellOf, labelOf, rowPath, tablePath, type Row, type Table } from '../catalog.ts'
import type { Connection } from '../connection.ts'
import { shorten } from '../format.ts'
import { useAction } from '../hooks.ts'
import { parseJson } from '../json.ts'
import { Dialog } from '../parts/dialog.tsx'
import { Segments } from '../parts/inputs.tsx'
import { Alert } from '../parts/states.tsx'
import { changesOf, columnFor, fieldText, isIn, type Draft } from './draft.ts'
import { Field, JsonField } from './field.tsx'

interface Props {
  connection: Connection
  table: Table
  /** Undefined for a new row. */
  row: Row | undefined
  onSaved(row: Row): void
  onClose(): void
}

/** Edits a row field by field, or as JSON, which can also add a field or tell "" from null. */
export function RowEditor({ connection, table, row: stored, onSaved, onClose }: Props) {
  const [row, setRow] = useState(stored ?? {})
  const [draft, setDraft] = useState<Draft>(new Map())
  const [json, setJson] = useState<string>()
  const fields = useRef<HTMLDivElement>(null)
  const action = useAction()
  useEffect(() => fields.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [action.error])

  const edited = (): Row => {
    if (json === undefined) return { ...row, ...changesOf(table, row, draft) }
    const value = parseJson(json)
    if (value && typeof value === 'object' && !Array.isArray(value)) return value as Row
    throw new Error('A row is a JSON object, such as { "name": "Ada" }.')
  }
  const switchTo = async (mode: string) => {
    const current = edited()
    setRow(current)
    setDraft(new Map())
    setJson(mode === 'JSON' ? JSON.stringify(current, null, 2) : undefined)
  }
  const save = async () => {
    const response = stored
      ? await update(connection, rowPath(table, stored), stored, edited())
      : await connection.send('POST', tablePath(table.name), JSON.stringify(edited()))
    onSaved(parseJson(await response.text()))
    onClose()
  }

  const errors = json === undefined ? (action.error?.errors ?? []) : []
  const isAllBesideFields =
    errors.length > 0 && errors.every(({ field }) => table.columns.some((column) => isIn(field, column)))
  return (
    <Dialog
      title={
        stored ? `Edit ${table.name} ${shorten(labelOf(table, stored), 40)}` : `New row in ${table.name}`
      }
      onSubmit={() => action.run(save)}
      onClose={onClose}
      tools={
        <Segments
          label="Edit as"
          options={['Fields', 'JSON']}
          value={json === undefined ? 'Fields' : 'JSON'}
          onChange={(mode) => action.run(() => switchTo(mode))}
        />
      }
      buttons={<button class="button primary">{stored ? 'Save' : 'Create'}</button>}
    >
      {action.error && !isAllBesideFields && <Alert error={action.error} />}
      {json === undefined ? (
        <div class="fields" ref={fields}>
          {table.columns.map((declared) => {
            const column = columnFor(table, declared, row)
            const initial = fieldText(column, cellOf(row, column.name))
            return (
              <Field
                key={column.name}
                table={table}
                column={column}
                isNew={!stored}
                initial={initial}
                text={draft.get(column.name) ?? initial}
                errors={errors.filter(({ field }) => isIn(field, column)).map(({ message }) => message)}
                onInput={(text) => setDraft((known) => new Map(known).set(column.name, text))}
              />
            )
          })}
        </div>
      ) : (
        <JsonField text={json} onInput={setJson} />
      )}
    </Dialog>
  )
}

/** Sends only what was edited, so that what the app wrote to the row's other fields meanwhile stays. */
async function update(connection: Connection, path: string, before: Row, after: Row): Promise<Response> {
  const changed = Object.keys({ ...before, ...after }).filter(
    (name) => JSON.stringify(cellOf(before, name)) !== JSON.stringify(cellOf(after, name)),
  )
  const changes = Object.fromEntries(changed.map((name) => [name, cellOf(after, name)]))
  // PATCH cannot take a field away.
  if (!Object.values(changes).includes(undefined))
    return connection.send('PATCH', path, JSON.stringify(changes))
  return connection.send('PUT', path, JSON.stringify({ ...(await connection.read<Row>(path)), ...changes }))
}
