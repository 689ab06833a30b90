const PATHS = {
  close: 'M4 4l8 8M12 4l-8 8',
  grow: 'M9.5 2.5h4v4M6.5 13.5h-4v-4M13.5 2.5L9.5 6.5M2.5 13.5l4-4',
  shrink: 'M13.5 6.5h-4v-4M2.5 9.5h4v4M9.5 6.5l4-4M6.5 9.5l-4 4',
  plus: 'M8 3v10M3 8h10',
  edit: 'M2.5 13.5l.7-3 7.6-7.6a1.6 1.6 0 012.3 2.3l-7.6 7.6zM9.7 4l2.3 2.3',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9',
  search: 'M11.5 7a4.5 4.5 0 11-9 0 4.5 4.5 0 019 0zM10.5 10.5l3 3',
  first: 'M11.5 4l-4 4 4 4M4.5 4v8',
  previous: 'M10 4L6 8l4 4',
  next: 'M6 4l4 4-4 4',
  last: 'M4.5 4l4 4-4 4M11.5 4v8',
  up: 'M8 13V3M4.5 6.5L8 3l3.5 3.5',
  down: 'M8 3v10M4.5 9.5L8 13l3.5-3.5',
  key: 'M7.5 8A2.5 2.5 0 112.5 8a2.5 2.5 0 015 0zh6v2.5M11 8v2',
  link: 'M5 11l6-6M6 5h5v5',
  table: 'M2.5 3h11v10h-11zM2.5 6.5h11M6.5 6.5V13',
  braces: 'M6 2.5C3 2.5 5.5 8 2.5 8c3 0 .5 5.5 3.5 5.5M10 2.5c3 0 .5 5.5 3.5 5.5-3 0-.5 5.5-3.5 5.5',
  pulse: 'M1.5 8h3l2-5 3 10 2-5h3',
  copy: 'M5.5 5.5h8v8h-8zM10.5 5.5v-3h-8v8h3',
  check: 'M3 8.5l3.5 3.5L13 4.5',
  alert: 'M14 8A6 6 0 112 8a6 6 0 0112 0zM8 5v3.5M8 11v.01',
  save: 'M8 2.5v8M4.5 7L8 10.5 11.5 7M3 13.5h10',
  open: 'M8 10.5v-8M4.5 6L8 2.5 11.5 6M3 13.5h10',
}

export type IconName = keyof typeof PATHS

export const Icon = ({ name }: { name: IconName }) => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
)

interface ButtonProps {
  icon: IconName
  label: string
  /** Such a button keeps the focus, which a disabled one would drop. */
  isOff?: boolean
  tabIndex?: number
  onClick(): void
}

export const IconButton = ({ icon, label, isOff, tabIndex, onClick }: ButtonProps) => (
  <button
    type="button"
    class={`icon-button icon-${icon}`}
    aria-label={label}
    title={label}
    tabIndex={tabIndex}
    aria-disabled={isOff}
    onClick={() => isOff || onClick()}
  >
    <Icon name={icon} />
  </button>
)

export const Logo = () => (
  <svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
    <rect width="24" height="24" rx="6" />
    <path d="M5 6h14v3.5H5zM10.25 11h3.5v7.5h-3.5z" />
    <path d="M5 11h3.75v3H5zM15.25 11H19v3h-3.75zM5 15.5h3.75v3H5zM15.25 15.5H19v3h-3.75z" opacity=".4" />
  </svg>
)
