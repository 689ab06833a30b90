/*! Includes Preact, © Jason Miller, and dagre, © Chris Pettitt, both under the MIT licence. */
import { render } from 'preact'
import type { Exchange } from '../../host/protocol.ts'
import type { Instance } from '../instance.ts'
import type { Api } from '../types/index.ts'
import { Connection } from './connection.ts'
import { Panel } from './panel.tsx'
import { createStyleSheet } from './styles/sheet.ts'

const TAG = 'tablemock-inspector'

export interface Inspector {
  /** Shows the progress of a call of `initialize`, or its problems. */
  watch(opening: Promise<unknown>): void
  close(): void
}

export interface InspectorFile {
  openInspector: typeof openInspector
}

export function openInspector(instance: Instance, api: Api, missed: Exchange[]): Inspector {
  const connection = new Connection(instance, api, missed)
  const host = document.createElement(TAG)
  const root = host.attachShadow({ mode: 'open' })
  // A content security policy can forbid <style>, but not an adopted sheet.
  root.adoptedStyleSheets = [createStyleSheet()]
  // Typing here must not set off the app's keyboard shortcuts.
  for (const type of ['keydown', 'keypress', 'keyup'])
    root.addEventListener(type, (event) => event.stopPropagation())

  const attach = () => {
    render(<Panel connection={connection} position={document.querySelectorAll(TAG).length} />, root)
    // Outside <body>, whose layout and transforms are the app's, and which some routers replace.
    document.documentElement.append(host)
  }
  if (document.body) attach()
  else document.addEventListener('DOMContentLoaded', attach)

  return {
    watch: (opening) => connection.watch(opening),
    close() {
      document.removeEventListener('DOMContentLoaded', attach)
      render(null, root)
      host.remove()
      connection.close()
    },
  }
}
