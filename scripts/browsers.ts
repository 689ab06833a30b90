import { existsSync } from 'node:fs'
import { findOnPath, output } from './shell.ts'

export type BrowserName = 'chromium' | 'firefox' | 'webkit'

const BROWSERS = {
  chromium: {
    setting: 'TABLEMOCK_CHROMIUM',
    programs: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
    onMac: '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    packages: ['chromium'],
  },
  firefox: {
    setting: 'TABLEMOCK_FIREFOX',
    programs: ['firefox-esr', 'firefox'],
    onMac: '/Applications/Firefox.app/Contents/MacOS/firefox',
    packages: ['firefox-esr'],
  },
  webkit: {
    setting: 'TABLEMOCK_WEBKIT',
    programs: ['WebKitWebDriver'],
    onMac: '',
    packages: ['webkit2gtk-driver', 'xvfb', 'xauth'],
  },
}

/** The program that runs a browser, from its setting or from PATH. */
export function findBrowser(name: BrowserName): string | undefined {
  const { setting, programs, onMac } = BROWSERS[name]
  if (name === 'webkit' && !findOnPath('Xvfb')) return undefined
  return process.env[setting] ?? findOnPath(...programs) ?? (existsSync(onMac) ? onMac : undefined)
}

/** Installs Debian's packages for the browsers that are missing, where that needs no password. */
export function installBrowsers(names: BrowserName[]): void {
  const missing = names.filter((name) => !findBrowser(name))
  if (missing.length > 0 && findOnPath('apt-get')) {
    console.error(`Installing ${missing.join(', ')}…`)
    const command = [
      ...(process.getuid?.() === 0 ? [] : ['sudo', '-n']),
      'env',
      'DEBIAN_FRONTEND=noninteractive',
      'apt-get',
    ]
    const apt = (...args: string[]) =>
      output(command[0] ?? '', [...command.slice(1), '-qq', ...args], { maxBuffer: 1 << 26 })
    apt('update')
    for (const name of missing) apt('install', '-y', ...BROWSERS[name].packages)
  }
  for (const name of names.filter((one) => !findBrowser(one))) {
    const advice = `${name} was not found. Install it, or set ${BROWSERS[name].setting} to its path.`
    // CI must not go green on fewer browsers than it claims.
    if (name === 'chromium' || process.env.CI) throw new Error(advice)
    console.error(`${advice} Its tests are skipped.`)
  }
}
