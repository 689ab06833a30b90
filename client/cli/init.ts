import { copyFile, mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import type { Command } from './command.ts'

const FILES = ['tablemock-sw.js', 'tablemock.js', 'tablemock-inspector.js']

export const init: Command = {
  usage: 'DIR',
  summary: "Copy the worker and the scripts into your app's public folder.",
  arity: [1, 1],
  async run([folder = '']) {
    try {
      await mkdir(folder, { recursive: true })
      for (const file of FILES) await copyFile(new URL(file, import.meta.url), join(folder, file))
    } catch (error) {
      throw new Error(
        `Cannot write to ${folder} (${(error as Error).message}). Name a folder that your app serves.`,
      )
    }
    console.log(`Copied ${FILES.join(', ')} to ${folder}.

Next, put a schema.json or a db.json there, and add this to your page:

  <script src="/tablemock.js"></script>
  <script>TableMock.initialize('/schema.json')</script>

Or, with a bundler:

  import { initialize } from 'tablemock'
  initialize('/schema.json')

Run this command again after you update tablemock.`)
  },
}
