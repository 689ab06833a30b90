import { useLayoutEffect, useState } from 'preact/hooks'
import type { Connection } from '../connection.ts'
import { download } from '../download.ts'
import { useAction } from '../hooks.ts'
import { Confirm } from '../parts/dialog.tsx'
import { Icon } from '../parts/icon.tsx'
import { FileButton, Segments } from '../parts/inputs.tsx'
import { Outcome } from '../parts/states.tsx'
import { Card, InlineForm } from './card.tsx'
import { delayOf } from './conditions.tsx'
import { Faults } from './faults.tsx'

interface Props {
  connection: Connection
}

const DELAYS = { None: [0, 0], Fast: [50, 150], Slow: [400, 1200], Awful: [2000, 5000] } as const
const DELAY_NAMES = Object.keys(DELAYS) as (keyof typeof DELAYS)[]

export const Controls = ({ connection }: Props) => (
  <div class="scroller">
    <div class="cards">
      <Pause connection={connection} />
      <Delay connection={connection} />
      <Faults connection={connection} />
      <Reset connection={connection} />
      <DataFile connection={connection} />
    </div>
  </div>
)

function Pause({ connection: { api, instance } }: Props) {
  const action = useAction()
  const { paused } = instance.settings
  return (
    <Card title="Pause" about="Let requests through to the real network.">
      <button
        class="switch"
        role="switch"
        aria-checked={paused}
        onClick={() => action.run(() => (paused ? api.resume() : api.pause()))}
      >
        Pause the API
      </button>
      <Outcome action={action} />
    </Card>
  )
}

function Delay({ connection }: Props) {
  const action = useAction()
  const [min, max] = delayOf(connection)
  const [typed, setTyped] = useState({ min: '', max: '' })
  useLayoutEffect(() => setTyped({ min: String(min), max: String(max) }), [min, max])
  const apply = (from: number, to: number) =>
    action.run(() => connection.api.configure({ delay: [from, Math.max(from, to)] }))
  const input = (name: 'min' | 'max', label: string) => (
    <label>
      {label}
      <input
        type="number"
        name={name}
        min={0}
        value={typed[name]}
        onInput={(event) => setTyped({ ...typed, [name]: event.currentTarget.value })}
      />
    </label>
  )
  return (
    <Card title="Delay" about="Wait before each answer, to see loading states.">
      <div class="inline">
        <Segments
          label="Usual delays"
          options={DELAY_NAMES}
          value={DELAY_NAMES.find((name) => DELAYS[name][0] === min && DELAYS[name][1] === max)}
          onChange={(name) => apply(DELAYS[name][0], DELAYS[name][1])}
        />
        <InlineForm onSubmit={(values) => apply(Number(values.min), Number(values.max))}>
          {input('min', 'From (ms)')}
          {input('max', 'To (ms)')}
          <button class="button">Set delay</button>
        </InlineForm>
      </div>
      <Outcome action={action} />
    </Card>
  )
}

function Reset({ connection }: Props) {
  const action = useAction()
  const [seed, setSeed] = useState<string>()
  const reset = async () => {
    await connection.api.reset(seed ? { seed } : undefined)
    return seed ? `Seeded again with “${seed}”.` : 'Seeded again.'
  }
  return (
    <Card title="Reset" about="Start again. The same seed gives the same rows.">
      <InlineForm onSubmit={(values) => setSeed(values.seed?.trim() ?? '')}>
        <label>
          Seed
          <input type="text" name="seed" placeholder="The app’s own" autocomplete="off" />
        </label>
        <button class="button">Reset…</button>
      </InlineForm>
      <Outcome action={action} />
      {seed !== undefined && (
        <Confirm
          title="Reset all data?"
          verb="Reset"
          onConfirm={() => action.run(reset)}
          onClose={() => setSeed(undefined)}
        >
          Every row that was created, changed or deleted goes back to the seed. This cannot be undone.
        </Confirm>
      )}
    </Card>
  )
}

function DataFile({ connection: { api, instance } }: Props) {
  const action = useAction()
  const [file, setFile] = useState<File>()
  // The engine's own text, since parsing it here would round long numbers.
  const save = async () => download('db.json', await instance.run('export'))
  const load = async (chosen: File) => {
    const known = api.warnings.length
    await api.import(await chosen.text())
    return [`Imported ${chosen.name}.`, ...api.warnings.slice(known, known + 5)].join(' ')
  }
  return (
    <Card title="Data file" about="Save all rows as a db.json, or load one.">
      <div class="inline">
        <button class="button" onClick={() => action.run(save)}>
          <Icon name="save" />
          Export
        </button>
        <FileButton accept=".json,.json5" onFiles={([chosen]) => setFile(chosen)}>
          Import…
        </FileButton>
      </div>
      <Outcome action={action} />
      {file && (
        <Confirm
          title="Replace all data?"
          verb="Replace"
          onConfirm={() => action.run(() => load(file))}
          onClose={() => setFile(undefined)}
        >
          The rows of {file.name} take the place of all that are stored. This cannot be undone.
        </Confirm>
      )}
    </Card>
  )
}
