import { useEffect, useState } from 'react'
import { contacts, Refusal, type Contact, type Draft } from './contacts'

const FIELDS = ['name', 'email', 'city'] as const
const BLANK: Draft = { name: '', email: '', city: '' }

export function App() {
  const [rows, setRows] = useState<Contact[]>([])
  const [draft, setDraft] = useState<Draft | Contact>(BLANK)
  const [error, setError] = useState<Error>()

  const load = () => contacts.list().then(setRows, setError)
  useEffect(() => void load(), [])

  function edit(next: Draft | Contact) {
    setDraft(next)
    setError(undefined)
  }
  const finish = (write: Promise<Contact>) => write.then(() => edit(BLANK)).then(load, setError)
  const isInvalid = (field: string) =>
    error instanceof Refusal && error.errors.some((one) => one.field === field)

  return (
    <main>
      <h1>Contacts</h1>
      <form
        onSubmit={(event) => {
          event.preventDefault()
          void finish('id' in draft ? contacts.update(draft.id, draft) : contacts.create(draft))
        }}
      >
        {FIELDS.map((field) => (
          <label key={field}>
            {field}
            <input
              name={field}
              value={draft[field]}
              aria-invalid={isInvalid(field)}
              onChange={({ target }) => setDraft({ ...draft, [field]: target.value })}
            />
          </label>
        ))}
        <button type="submit">{'id' in draft ? 'Save' : 'Add'}</button>
        {'id' in draft && (
          <button type="button" onClick={() => edit(BLANK)}>
            Cancel
          </button>
        )}
      </form>
      <p role="alert">{error?.message}</p>
      <table>
        <thead>
          <tr>
            <th>Name</th>
            <th>Email</th>
            <th>City</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id}>
              {FIELDS.map((field) => (
                <td key={field}>{row[field]}</td>
              ))}
              <td>
                <button onClick={() => edit(row)}>Edit</button>
                <button onClick={() => finish(contacts.delete(row.id))}>Delete</button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </main>
  )
}
