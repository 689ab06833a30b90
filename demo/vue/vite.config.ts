import vue from '@vitejs/plugin-vue'
import tablemock from 'tablemock/vite'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [vue(), tablemock()],
})
