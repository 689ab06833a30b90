import { useId } from 'preact/hooks'
import { relationOf, textOf, type Column, type Table } from '../catalog.ts'
import { isStructured } from './draft.ts'

const LONG_TEXT = 70

interface Props {
  table: Table
  column: Column
  isNew: boolean
  /** Chooses the control, which must not change while someone types. */
  initial: string
  text: string
  errors: string[]
  onInput(text: string): void
}

export function Field({ table, column, isNew, initial, text, errors, onInput }: Props) {
  const id = useId()
  const relation = relationOf(table, column)
  const isFixed = !isNew && table.key.includes(column.name)
  const choices = column.type === 'boolean' ? ['true', 'false'] : column.allowed.map(textOf)
  const blank = isNew && column.filled ? 'automatic' : column.required || (isNew && table.open) ? '' : 'null'
  const hints = [
    relation ? `→ ${relation.table}` : column.type,
    column.required && !column.filled && 'required',
    table.key.includes(column.name) ? 'key' : column.unique && 'unique',
  ]
  const shared = {
    id,
    name: column.name,
    value: text,
    'aria-invalid': errors.length > 0,
    'aria-describedby': `${id}-hint ${id}-error`,
    onInput: (event: Event) => onInput((event.currentTarget as HTMLInputElement).value),
  }
  const typed = { ...shared, placeholder: blank, readOnly: isFixed, spellcheck: false, autocomplete: 'off' }
  return (
    <div class="field">
      <label for={id}>{column.name}</label>
      <span class="hint" id={`${id}-hint`}>
        {hints.filter(Boolean).join(' · ')}
      </span>
      {choices.length > 0 && !isFixed && !isStructured(column) ? (
        <select {...shared}>
          <option value="">{blank}</option>
          {choices.map((choice) => (
            <option value={choice}>{choice}</option>
          ))}
        </select>
      ) : isStructured(column) || initial.length > LONG_TEXT || initial.includes('\n') ? (
        <textarea {...typed} rows={3} class={isStructured(column) ? 'mono' : undefined} />
      ) : (
        <input {...typed} type="text" />
      )}
      <p class="field-error" id={`${id}-error`}>
        {errors.join(' ')}
      </p>
    </div>
  )
}

export const JsonField = ({ text, onInput }: Pick<Props, 'text' | 'onInput'>) => (
  <textarea
    class="mono"
    aria-label="JSON"
    rows={14}
    spellcheck={false}
    value={text}
    onInput={(event) => onInput(event.currentTarget.value)}
  />
)
