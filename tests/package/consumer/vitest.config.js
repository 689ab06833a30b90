import tablemock from 'tablemock/vite'

// SITE is a server of the calling test, which checks that no API request reaches it.
const environmentOptions = { jsdom: { url: process.env.SITE } }
const project = (name, environment, more) => ({
  extends: true,
  test: { name, environment, environmentOptions, include: ['*.test.js'] },
  ...more,
})

export default {
  plugins: [tablemock({ source: './schema.json' })],
  test: {
    projects: [
      project('node', 'node'),
      project('jsdom', 'jsdom'),
      // As Svelte's and Solid's testing set-ups ask for.
      project('browser condition', 'jsdom', { resolve: { conditions: ['browser'] } }),
    ],
  },
}
