import type { Fault } from '../../types/index.ts'
import type { Connection } from '../connection.ts'
import { plural } from '../format.ts'
import { useAction } from '../hooks.ts'
import { Method } from '../parts/http.tsx'
import { IconButton } from '../parts/icon.tsx'
import { Outcome } from '../parts/states.tsx'
import { Card, InlineForm } from './card.tsx'

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']
const FAILURES = ['500', '502', '503', '400', '401', '403', '404', '409', '422', '429', 'network', 'timeout']

export function Faults({ connection: { api, instance } }: { connection: Connection }) {
  const action = useAction()
  const faults = instance.settings.options.faults ?? []
  const apply = (next: Fault[]) => action.run(() => api.configure({ faults: next }))
  const add = ({ method, path, status, percent }: Record<string, string>) =>
    apply([
      ...faults,
      {
        method: method || undefined,
        path: path?.trim() || undefined,
        status: status === 'network' || status === 'timeout' ? status : Number(status),
        rate: Number(percent) / 100,
      },
    ])
  return (
    <Card title="Faults" about="Make requests fail, to see error states.">
      {faults.map((fault) => (
        <div class="fault">
          <Method name={fault.method?.toUpperCase() ?? 'ANY'} />
          <code>{fault.path ?? '/*'}</code>
          <span class="badge bad">{fault.status ?? 500}</span>
          <span class="muted end">
            {Number(((fault.rate ?? 1) * 100).toFixed(2))}%
            {fault.times != null && `, ${plural(fault.times, 'time')}`}
          </span>
          <IconButton
            icon="close"
            label={`Remove the fault on ${fault.path ?? 'every path'}`}
            onClick={() => apply(faults.filter((other) => other !== fault))}
          />
        </div>
      ))}
      <InlineForm onSubmit={add}>
        <label>
          Method
          <select name="method">
            <option value="">Any</option>
            {METHODS.map((method) => (
              <option>{method}</option>
            ))}
          </select>
        </label>
        <label>
          Path
          <input
            type="text"
            name="path"
            placeholder="Any, or /orders/*"
            autocomplete="off"
            spellcheck={false}
          />
        </label>
        <label>
          Fails with
          <select name="status">
            {FAILURES.map((failure) => (
              <option>{failure}</option>
            ))}
          </select>
        </label>
        <label>
          Rate (%)
          <input type="number" name="percent" required min={0} max={100} step="any" defaultValue="100" />
        </label>
        <button class="button">Add fault</button>
      </InlineForm>
      <Outcome action={action} />
    </Card>
  )
}
