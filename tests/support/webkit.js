// WebKitGTK through plain WebDriver, with the few page methods that the tests share with Puppeteer.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { listen } from '../../scripts/static-server.ts'

export async function launchWebKit(driverPath) {
  const display = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const [number] = await once(display.stdout, 'data')
  const { server, port } = await listen(() => {})
  await new Promise((resolve) => server.close(resolve))
  const env = {
    ...process.env,
    DISPLAY: `:${String(number).trim()}`,
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    NO_AT_BRIDGE: '1',
  }
  const driver = spawn(driverPath, [`--port=${port}`, '--host=127.0.0.1'], {
    env,
    stdio: 'ignore',
    detached: true,
  })

  const command = async (method, path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: body && JSON.stringify(body),
    })
    const { value } = await response.json()
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`)
    return value
  }
  for (let tries = 0; tries < 100 && !(await command('GET', '/status').catch(() => false)); tries++)
    await sleep(100)
  const { sessionId } = await command('POST', '/session', {
    capabilities: { alwaysMatch: { timeouts: { script: 120_000 } } },
  })
  const session = (method, path, body) => command(method, `/session/${sessionId}${path}`, body)
  const first = await session('GET', '/window')

  // A session has one current window, so commands for different pages take turns.
  let turn = Promise.resolve()
  const inWindow = (handle, ...request) => {
    const result = turn.then(() => session('POST', '/window', { handle })).then(() => session(...request))
    turn = result.catch(() => {})
    return result
  }

  async function newPage() {
    const { handle } = await inWindow(first, 'POST', '/window/new', { type: 'tab' })
    const execute = (script, ...args) => inWindow(handle, 'POST', '/execute/sync', { script, args })
    let calls = 0
    return {
      goto: (url) => inWindow(handle, 'POST', '/url', { url }),
      reload: () => inWindow(handle, 'POST', '/refresh', {}),
      close: () => inWindow(handle, 'DELETE', '/window'),
      // Started and then polled, so that two pages can run at once.
      async evaluate(code, ...args) {
        const slot = `window.outcome${calls++}`
        await execute(
          `(async () => (${code})(...JSON.parse(arguments[0])))()
            .then((value) => ({ value }), (error) => ({ error: String(error) }))
            .then((outcome) => (${slot} = JSON.stringify(outcome)))`,
          JSON.stringify(args),
        )
        for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(10)) {
          const outcome = JSON.parse(await execute(`return ${slot} ?? 'null'`))
          if (outcome?.error) throw new Error(outcome.error)
          if (outcome) return outcome.value
        }
        throw new Error('evaluate timed out')
      },
    }
  }

  return {
    newPage,
    async close() {
      await session('DELETE', '').catch(() => {})
      process.kill(-driver.pid)
      display.kill()
    },
  }
}
