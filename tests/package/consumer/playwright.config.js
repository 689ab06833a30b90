export default {
  testMatch: '*.spec.js',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 60_000 },
  use: { baseURL: process.env.SITE, launchOptions: { executablePath: process.env.BROWSER } },
}
