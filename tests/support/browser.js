import puppeteer from 'puppeteer-core'
import { findBrowser } from '../../scripts/browsers.ts'
import { launchWebKit } from './webkit.js'

/** The engines to test in. TABLEMOCK_BROWSERS=chromium,firefox narrows them. */
export const ENGINES = (process.env.TABLEMOCK_BROWSERS ?? 'chromium,firefox,webkit')
  .split(',')
  .filter(findBrowser)

/** Starts a browser with a new profile on disk. WebKit's pages have only goto, reload, evaluate and close. */
export function launch(engine = 'chromium', options = {}) {
  const executablePath = findBrowser(engine)
  if (engine === 'webkit') return launchWebKit(executablePath)
  if (engine === 'firefox') {
    const extraPrefsFirefox = { 'network.dns.localDomains': 'phone.test' }
    return puppeteer.launch({ browser: 'firefox', executablePath, extraPrefsFirefox, ...options })
  }
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-component-update',
    // phone.test is an insecure origin on loopback; no other name resolves.
    '--host-resolver-rules=MAP phone.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ]
  return puppeteer.launch({ executablePath, args, ...options })
}
