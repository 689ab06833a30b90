import { useState } from 'preact/hooks'
import { tablePath, type Catalog } from '../../client/inspector/catalog.ts'
import { download } from '../../client/inspector/download.ts'
import { Code } from '../../client/inspector/parts/code.tsx'
import { Icon } from '../../client/inspector/parts/icon.tsx'
import { Segments } from '../../client/inspector/parts/inputs.tsx'
import { Card } from '../../client/inspector/views/card.tsx'
import { VERSION } from '../../host/protocol.ts'
import { quote, Snippet } from './snippet.tsx'

const INSTALL = `npm install --save-dev path/to/tablemock-${VERSION}.tgz\nnpx tablemock init public`

const isDataFile = ({ tables, singles }: Catalog): boolean =>
  singles.length > 0 || tables.some(({ open }) => open)

/** The steps that put the running API into an app. */
export function Setup({ catalog, json }: { catalog: Catalog; json: string }) {
  const [style, setStyle] = useState<'Bundler' | 'Script tag'>('Bundler')
  const file = isDataFile(catalog) ? 'db.json' : 'schema.json'
  const start = `initialize('/${file}', { inspector: true })`
  const request = `const response = await fetch(${quote(`/api${tablePath(catalog.tables[0]?.name ?? catalog.singles[0] ?? 'db')}`)})`
  const code =
    style === 'Bundler'
      ? `import { initialize } from 'tablemock'\n\n${start}\n\n${request}`
      : `<script src="/tablemock.js"></script>\n<script type="module">\n  TableMock.${start}\n\n  ${request}\n</script>`
  return (
    <div class="scroller">
      <div class="cards setup">
        <Card title="1. Install" about="npm pack makes the package, and init copies its worker.">
          <Code label="Terminal" text={INSTALL} />
        </Card>
        <Card title="2. Add this source" about="Save it in the same folder.">
          <div class="inline">
            <button class="button" onClick={() => download(file, json)}>
              <Icon name="save" />
              Download {file}
            </button>
          </div>
        </Card>
        <Card title="3. Start it" about="Then fetch, axios and XHR just work.">
          <div class="inline">
            <Segments
              label="Kind of app"
              options={['Bundler', 'Script tag']}
              value={style}
              onChange={setStyle}
            />
          </div>
          <Snippet label={style === 'Bundler' ? 'main.js' : 'index.html'} code={code} />
        </Card>
      </div>
    </div>
  )
}
