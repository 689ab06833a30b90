import type { ComponentChildren } from 'preact'
import { useRef } from 'preact/hooks'
import { Icon } from './icon.tsx'

export function Search({
  label,
  value,
  onInput,
}: {
  label: string
  value: string
  onInput(text: string): void
}) {
  return (
    <label class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        onInput={(event) => onInput(event.currentTarget.value)}
        // Escape empties the box before it closes anything.
        onKeyDown={(event) => event.key === 'Escape' && value && event.stopPropagation()}
      />
    </label>
  )
}

interface Choice<T> {
  label: string
  options: readonly T[]
  value: T | undefined
  onChange(option: NoInfer<T>): void
}

export function Segments<T extends string>({ label, options, value, onChange }: Choice<T>) {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map((option) => (
        <button type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {option}
        </button>
      ))}
    </div>
  )
}

interface Picker {
  accept: string
  multiple?: boolean
  children: ComponentChildren
  onFiles(files: File[]): void
}

export function FileButton({ accept, multiple, children, onFiles }: Picker) {
  const input = useRef<HTMLInputElement>(null)
  return (
    <>
      <button type="button" class="button" onClick={() => input.current?.click()}>
        <Icon name="open" />
        {children}
      </button>
      <input
        type="file"
        hidden
        ref={input}
        accept={accept}
        multiple={multiple}
        onChange={({ currentTarget }) => {
          if (currentTarget.files?.length) onFiles([...currentTarget.files])
          // Choosing the same file again is then a change too.
          currentTarget.value = ''
        }}
      />
    </>
  )
}
