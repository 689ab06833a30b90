import assert from 'node:assert/strict'
import { test } from 'node:test'
import { layOut } from '../../client/inspector/json.ts'

const PIECES = ['a', '"', '\\', ':', ',', '{', ']', ' ', '\n', 'é', '😀', '<b>']

function generator(seed) {
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit
  const several = (make) => Array.from({ length: below(4) }, make)
  const text = () => several(() => PIECES[below(PIECES.length)]).join('')
  const value = (depth) =>
    [
      text,
      () => (below(2000) - 1000) / 8,
      () => [true, false, null][below(3)],
      () => several(() => value(depth - 1)),
      () => Object.fromEntries(several(() => [text(), value(depth - 1)])),
    ][below(depth > 0 ? 5 : 3)]()
  return () => [value(4)]
}

const print = (json) =>
  layOut(json)
    .map((token) => token.text)
    .join('')

test('the inspector indents a body as JSON.stringify does, and loses nothing of one that was cut short', () => {
  const next = generator(7)
  for (let round = 0; round < 300; round++) {
    const value = next()
    const json = JSON.stringify(value)
    assert.equal(print(json), JSON.stringify(value, null, 2))
    const cut = json.slice(0, round % json.length)
    assert.equal(print(cut).replace(/\s/g, ''), cut.replace(/\s/g, ''))
  }
})
