import { expect, test } from '@playwright/test'

test("page.route does not replace the worker's answers, but waitForResponse sees them", async ({ page }) => {
  await page.route('**/api/**', (route) => route.fulfill({ json: { data: [] } }))
  const response = page.waitForResponse('**/api/products')
  await page.goto('/')
  expect((await response).fromServiceWorker()).toBe(true)
  await expect(page.getByRole('listitem')).toHaveCount(3)
})

test.describe('with service workers blocked', () => {
  test.use({ serviceWorkers: 'block' })

  test('the API runs in the page', async ({ page }) => {
    await page.goto('/')
    await expect(page.getByRole('listitem')).toHaveCount(3)
    expect(await page.evaluate(async () => (await window.tablemock).mode)).toBe('page')
  })
})
