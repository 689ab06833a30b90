import react from '@vitejs/plugin-react'
import tablemock from 'tablemock/vite'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [react(), tablemock({ source: './schema.json', options: { responses: 'plain' } })],
})
