// Builds the library, and then the playground.
import './build.ts'
import { buildPlayground } from './playground-site.ts'

export const folder = await buildPlayground()
console.log(`Built the playground in ${folder}. Any static host can serve that folder, under any path.`)
