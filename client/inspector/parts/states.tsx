// What stands in a view's place while it has nothing to show.
import type { ComponentChildren } from 'preact'
import type { Details } from '../../../host/error.ts'
import type { Connection } from '../connection.ts'
import { formatCount } from '../format.ts'
import type { Action } from '../hooks.ts'
import { Icon, type IconName } from './icon.tsx'

const MOST_PROBLEMS = 20

export const Empty = (props: { icon: IconName; title: string; children?: ComponentChildren }) => (
  <div class="state">
    <Icon name={props.icon} />
    <strong>{props.title}</strong>
    <p>{props.children}</p>
  </div>
)

export function Loading({ progress }: Partial<Pick<Connection, 'progress'>>) {
  // IndexedDB does not tell how far it has come.
  const counted = progress && progress.done < progress.total ? progress : undefined
  const title = counted ? 'Seeding' : progress ? 'Storing' : 'Loading'
  return (
    <div class="state loading">
      <strong role="status">{title}</strong>
      <progress
        key={title}
        aria-label={title}
        {...(counted && { value: counted.done, max: counted.total })}
      />
      <p>
        {counted && `${formatCount(counted.done)} of `}
        {progress && `${formatCount(progress.total)} rows`}
      </p>
    </div>
  )
}

export const Failure = ({ title, error }: { title: string; error: Details }) => (
  <div class="state failure" tabIndex={0}>
    <Icon name="alert" />
    <strong>{title}</strong>
    <Alert error={error} />
  </div>
)

export function Alert({ error: { message, problems = [] } }: { error: Details }) {
  return (
    <div class="alert" role="alert">
      {problems.length === 0 && message}
      {problems.slice(0, MOST_PROBLEMS).map((problem) => (
        <p>
          <code>{problem.place}</code> {problem.message} {problem.fix}
        </p>
      ))}
      {problems.length > MOST_PROBLEMS && <p>And {formatCount(problems.length - MOST_PROBLEMS)} more.</p>}
    </div>
  )
}

/** How an action ended. The status line is always there, so that a screen reader notices its text. */
export const Outcome = ({ action }: { action: Action }) => (
  <>
    {action.error && <Alert error={action.error} />}
    <p class="notice" role="status">
      {action.notice}
    </p>
  </>
)
